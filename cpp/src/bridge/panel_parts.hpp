#pragma once
#include "bridge/arguments.hpp"
#include "structbreak/panel.hpp"

namespace structbreak::bridge {

/// A periods x units array, not copied.
inline PanelView panel_of(const Array& array, std::string_view name) {
  require(array.shape.size() == 2, name,
          " must have a row for each period and a column for each "
          "unit, but it has ",
          array.shape.size(), " dimensions.");
  return {array.data, array.shape[0], array.shape[1], array.strides[0], array.strides[1]};
}

}  // namespace structbreak::bridge
