// Converts R objects to and from the bridge's values. No method is named here.
#include <Rcpp.h>

#include <algorithm>
#include <climits>
#include <string>

#include "bridge/interruptible.hpp"
#include "numeric/messages.hpp"

namespace {

using structbreak::Index;
using structbreak::bridge::Array;
using structbreak::bridge::List;
using structbreak::bridge::Record;
using structbreak::bridge::Value;

Value element_from_r(const std::string& name, SEXP vector, R_xlen_t i) {
  const int type = TYPEOF(vector);
  if (type == REALSXP) return REAL(vector)[i];
  if (type == INTSXP && INTEGER(vector)[i] != NA_INTEGER) return Index{INTEGER(vector)[i]};
  if (type == LGLSXP && LOGICAL(vector)[i] != NA_LOGICAL) return LOGICAL(vector)[i] != 0;
  if (type == STRSXP && STRING_ELT(vector, i) != NA_STRING) {
    return std::string(Rf_translateCharUTF8(STRING_ELT(vector, i)));
  }
  structbreak::fail(name, " must not be NA.");
}

/// R has no scalars, so data are told from options by their dimensions.
Array array_from_r(SEXP array) {
  Array view{REAL(array), {}, {}, {}};
  Index stride = 1;
  for (const int extent : Rcpp::IntegerVector(Rf_getAttrib(array, R_DimSymbol))) {
    view.shape.push_back(extent);
    view.strides.push_back(stride);
    stride *= extent;
  }
  return view;
}

Record record_from_r(SEXP list);

Value from_r(const std::string& name, SEXP object) {
  const int type = TYPEOF(object);
  if (type == NILSXP) return {};
  if (type == REALSXP && Rf_isArray(object)) return array_from_r(object);
  if (type == VECSXP && !Rf_isNull(Rf_getAttrib(object, R_NamesSymbol))) {
    return record_from_r(object);
  }
  const bool plain = type == REALSXP || type == INTSXP || type == LGLSXP || type == STRSXP;
  structbreak::require((plain || type == VECSXP) && !Rf_isFactor(object), name, " cannot be a ",
                       Rf_isFactor(object) ? "factor" : Rf_type2char(type), ".");
  if (plain && Rf_xlength(object) == 1) return element_from_r(name, object, 0);
  List list;
  for (R_xlen_t i = 0; i < Rf_xlength(object); ++i) {
    list.push_back(plain ? element_from_r(name, object, i) : from_r(name, VECTOR_ELT(object, i)));
  }
  return list;
}

Record record_from_r(SEXP list) {
  Record record;
  SEXP names = Rf_getAttrib(list, R_NamesSymbol);
  for (R_xlen_t i = 0; i < Rf_xlength(list); ++i) {
    const std::string name = CHAR(STRING_ELT(names, i));
    record.emplace_back(name, from_r(name, VECTOR_ELT(list, i)));
  }
  return record;
}

struct ToR {
  Rcpp::RObject operator()(std::monostate /*null*/) const { return R_NilValue; }
  Rcpp::RObject operator()(bool flag) const { return Rcpp::wrap(flag); }
  Rcpp::RObject operator()(double number) const { return Rcpp::wrap(number); }

  Rcpp::RObject operator()(Index whole) const {
    if (std::abs(whole) <= INT_MAX) return Rcpp::wrap(static_cast<int>(whole));
    return Rcpp::wrap(static_cast<double>(whole));
  }

  Rcpp::RObject operator()(const std::string& words) const {
    return Rcpp::wrap(Rcpp::String(words, CE_UTF8));
  }

  Rcpp::RObject operator()(const Array& array) const {
    Index size = 1;
    for (const Index extent : array.shape) size *= extent;
    Rcpp::NumericVector numbers(array.data, array.data + size);
    if (array.shape.size() > 1) {
      numbers.attr("dim") = Rcpp::IntegerVector(array.shape.begin(), array.shape.end());
    }
    return Rcpp::RObject(numbers);
  }

  Rcpp::RObject operator()(const List& items) const {
    Rcpp::List list(items.size());
    R_xlen_t i = 0;
    for (const Value& item : items) list[i++] = std::visit(*this, item.content());
    return Rcpp::RObject(list);
  }

  Rcpp::RObject operator()(const Record& record) const {
    Rcpp::List list(record.size());
    Rcpp::CharacterVector names(record.size());
    R_xlen_t i = 0;
    for (const auto& [name, item] : record) {
      names[i] = name;
      list[i++] = std::visit(*this, item.content());
    }
    list.names() = names;
    return Rcpp::RObject(list);
  }
};

}  // namespace

// The core has its own random streams, so R's generator is neither read nor started.
// [[Rcpp::export(rng = false)]]
SEXP core_call_cpp(const std::string& name, SEXP arguments, const Rcpp::Function& progress) {
  const auto poll = [&progress](Index done, Index total) {
    Rcpp::checkUserInterrupt();
    if (total > 0) progress(static_cast<double>(done), static_cast<double>(total));
    return true;
  };
  structbreak::bridge::release_stopped_calls();
  Value result;
  try {
    result = structbreak::bridge::interruptible_call(name, record_from_r(arguments),
                                                     {structbreak::bridge::Language::kR, poll},
                                                     std::make_shared<Rcpp::RObject>(arguments));
  } catch (const structbreak::InputError& error) {
    result = Record{{"input_error", std::string(error.what())}};
  }
  return std::visit(ToR(), result.content());
}
