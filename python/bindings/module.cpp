// Converts Python objects to and from the bridge's values. No method is named here.
#include <pybind11/numpy.h>
#include <pybind11/pybind11.h>

#include "bridge/interruptible.hpp"
#include "interpreter_lock.hpp"
#include "numeric/cache.hpp"
#include "numeric/lanes.hpp"
#include "numeric/messages.hpp"
#include "structbreak/version.hpp"

namespace py = pybind11;
using structbreak::Index;
using structbreak::bridge::Array;
using structbreak::bridge::Language;
using structbreak::bridge::List;
using structbreak::bridge::Record;
using structbreak::bridge::Value;

namespace {

constexpr Index kDoubleSize = sizeof(double);

/// Reads arguments, and keeps alive the arrays that they borrow.
class Reader {
 public:
  Record record(const py::dict& fields) {
    Record result;
    result.reserve(fields.size());
    for (const auto& [key, item] : fields) {
      auto name = py::str(key).cast<std::string>();
      result.emplace_back(name, value(name, item));
    }
    return result;
  }

 private:
  Value value(const std::string& name, const py::handle& object) {
    if (object.is_none()) return {};
    if (py::isinstance<py::bool_>(object)) return object.cast<bool>();
    if (py::isinstance<py::float_>(object)) return object.cast<double>();
    if (py::isinstance<py::int_>(object)) return integer(name, object);
    if (py::isinstance<py::str>(object)) {
      return std::string(py::bytes(object.attr("encode")("utf-8", "replace")));
    }
    if (py::isinstance<py::dict>(object)) return record(object.cast<py::dict>());
    if (py::isinstance<py::array_t<double>>(object) && object.cast<py::array>().ndim() > 0) {
      return borrow(object.cast<py::array>());
    }
    if (py::isinstance<py::list>(object) || py::isinstance<py::tuple>(object) ||
        PyRange_Check(object.ptr())) {
      List list;
      for (const auto& item : object) list.push_back(value(name, item));
      return list;
    }
    if (py::hasattr(object, "tolist")) {
      const py::object plain = object.attr("tolist")();
      if (!py::type::of(plain).is(py::type::of(object))) return value(name, plain);
    }
    structbreak::fail(name, " cannot be of type ",
                      py::type::of(object).attr("__name__").cast<std::string>(), ".");
  }

  static Index integer(const std::string& name, const py::handle& object) {
    int overflow = 0;
    const Index whole = PyLong_AsLongLongAndOverflow(object.ptr(), &overflow);
    structbreak::require(overflow == 0, name, " is too large: it must fit in 63 bits.");
    return whole;
  }

  Array borrow(py::array array) {
    if ((array.flags() & py::detail::npy_api::NPY_ARRAY_ALIGNED_) == 0) {
      array = array.attr("copy")();
    }
    Array view{static_cast<const double*>(array.data()), {}, {}, {}};
    for (py::ssize_t axis = 0; axis < array.ndim(); ++axis) {
      view.shape.push_back(array.shape(axis));
      view.strides.push_back(array.strides(axis) / kDoubleSize);
    }
    borrowed_.push_back(std::move(array));
    return view;
  }

  std::vector<py::array> borrowed_;
};

struct Writer {
  py::object operator()(std::monostate /*none*/) const { return py::none(); }

  template <class Scalar>
  py::object operator()(const Scalar& scalar) const {
    return py::cast(scalar);
  }

  py::object operator()(const Array& array) const {
    using Owner = std::shared_ptr<const void>;
    const py::capsule base(new Owner(array.owner),
                           [](void* owner) { delete static_cast<Owner*>(owner); });
    std::vector<Index> strides = array.strides;
    for (Index& stride : strides) stride *= kDoubleSize;
    py::array_t<double> result(array.shape, strides, array.data, base);
    py::detail::array_proxy(result.ptr())->flags &= ~py::detail::npy_api::NPY_ARRAY_WRITEABLE_;
    return std::move(result);
  }

  py::object operator()(const List& list) const {
    py::list result;
    for (const Value& item : list) result.append(std::visit(*this, item.content()));
    return std::move(result);
  }

  py::object operator()(const Record& record) const {
    py::dict result;
    for (const auto& [name, item] : record) {
      result[name.c_str()] = std::visit(*this, item.content());
    }
    return std::move(result);
  }
};

py::object call(const std::string& name, const py::dict& arguments, const py::object& progress,
                bool command_line) {
  structbreak::bridge::release_stopped_calls();
  const auto reader = std::make_shared<Reader>();
  const Record record = reader->record(arguments);
  Value result;
  {
    InterpreterLock lock;
    const auto poll = [&](Index done, Index total) {
      return lock.with([&] {
        if (PyErr_CheckSignals() != 0) throw py::error_already_set();
        if (total > 0 && !progress.is_none()) progress(done, total);
      });
    };
    result = structbreak::bridge::interruptible_call(
        name, record, {command_line ? Language::kCommandLine : Language::kPython, poll}, reader);
  }
  return std::visit(Writer(), result.content());
}

}  // namespace

PYBIND11_MODULE(_core, module) {
  Py_AtExit(InterpreterLock::wait_for_calls);
  module.attr("__version__") = structbreak::kVersion;
  py::register_exception<structbreak::InputError>(module, "CoreInputError", PyExc_ValueError);
  module.def("call", &call, py::arg("name"), py::arg("arguments"), py::arg("progress") = py::none(),
             py::arg("command_line") = false);
  module.def("clear_cache", [] { structbreak::Cache::shared().clear(); });
  module.def("vector_code", [] { return static_cast<int>(structbreak::vector_code()); });
  module.def("limit_vector_code", [](int widest) {
    structbreak::limit_vector_code(static_cast<structbreak::VectorCode>(widest));
  });
}
