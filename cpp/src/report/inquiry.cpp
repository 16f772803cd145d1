#include "report/inquiry.hpp"

#include <algorithm>
#include <cstdlib>

#include "distributions/simulated_law.hpp"
#include "numeric/figures.hpp"
#include "numeric/messages.hpp"
#include "numeric/parallel.hpp"

namespace structbreak {
namespace {

/// `mark` is what stands between the brackets.
std::string recounted(const std::string& mark, const Examined& data) {
  const std::string kind = mark.substr(0, mark.find(' '));
  char* rest = nullptr;
  const Index place = std::strtoll(mark.c_str() + kind.size(), &rest, 10) - 1;
  if (kind == "observation") return text(Observation{place + data.first});
  if (kind == "date") return text(Date{place + data.first});
  if (kind == "span") {
    const Index last = std::strtoll(rest, nullptr, 10) - 1;
    return text(Span{place + data.first, last + data.first});
  }
  if (kind == "regressor" && place >= 0 && place < static_cast<Index>(data.columns.size())) {
    return data.columns[place] < 0 ? "time" : text(Regressor{data.columns[place]});
  }
  return "[" + mark + "]";
}

template <class Named>
void erase_named(std::vector<Named>& list, const std::string& name) {
  list.erase(
      std::remove_if(list.begin(), list.end(), [&](const Named& one) { return one.name == name; }),
      list.end());
}

}  // namespace

Inquiry::Inquiry(Index nobs, const ReportOptions& given) : options(given) {
  check_level(options.level);
  check_simulation(options.simulation);
  page.method = "Structural break report";
  page.nobs = nobs;
  page.settings = {{"seed", static_cast<Index>(options.simulation.seed)}};
}

void Inquiry::forget(const std::string& name) {
  erase_named(page.results, name);
  erase_named(refusals_, name);
}

void Inquiry::set_aside(const std::string& name) {
  for (Evidence& evidence : page.results) {
    if (evidence.name == name) evidence.title.clear();
  }
  erase_named(refusals_, name);
}

void Inquiry::require_a_result() const {
  if (page.results.empty()) throw InputError(refusals_.front().reason, refusals_.front().position);
}

std::string Inquiry::refusal(const std::string& name) const {
  for (const Refusal& refused : refusals_) {
    if (refused.name == name) return refused.reason;
  }
  return "";
}

ReportResult Inquiry::finish() {
  for (const Refusal& refused : refusals_) {
    if (!refused.title.empty())
      page.notes.push_back(text(refused.title, " could not run. ", refused.reason));
  }
  return std::move(page);
}

std::string Inquiry::in_callers_terms(const std::string& sentence, const Examined& data) {
  std::string written;
  for (std::size_t at = 0; at < sentence.size(); ++at) {
    const std::size_t end = sentence[at] == '[' ? sentence.find(']', at) : std::string::npos;
    if (end == std::string::npos) {
      written += sentence[at];
    } else {
      written += recounted(sentence.substr(at + 1, end - at - 1), data);
      at = end;
    }
  }
  return written;
}

std::string cite(const std::optional<Significance>& significance) {
  if (!significance) return "an exact fit";
  const std::string value = pvalue_figure(significance->pvalue, significance->pvalue_is_bound);
  return (value.front() == '<' ? "p " : "p = ") + value;
}

}  // namespace structbreak
