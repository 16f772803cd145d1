#pragma once
// Each unit of a panel without its season and its outliers, and the form that most units have.
#include "report/inquiry.hpp"

namespace structbreak {

struct CleanPanel {
  Examined data;  ///< In logarithms if `log` is set.
  bool log = false;
  bool trending = false;  ///< Whether most units trend or wander.
  Index shared_step = 0;  ///< A date near which many units step on their own, or 0.
  Index stepping = 0;     ///< How many do.
};

/// Notes on the page what was taken out. A unit that cannot be studied stays as it is.
CleanPanel clean_panel(Inquiry& inquiry, const PanelView& y, const std::vector<PanelView>& x);

}  // namespace structbreak
