#pragma once
// Each unit of a panel without its season and its outliers, and the form that most units have.
#include "report/inquiry.hpp"

namespace structbreak {

struct CleanPanel {
  Examined data;  ///< In logarithms if `log` is set.
  bool log = false;
  bool trending = false;  ///< Whether most units trend or wander.
};

/// Notes on the page what was taken out. A unit that cannot be studied stays as it is.
CleanPanel clean_panel(Inquiry& inquiry, const PanelView& y, const std::vector<PanelView>& x);

}  // namespace structbreak
