# Typesets a description for the console, line for line as the Python package does.

# Spells out the characters that would move a cursor or not be seen.
printable <- function(text) {
  text <- enc2utf8(text)
  found <- gregexpr("[\u0001-\u001f\u007f-\u009f\u2028-\u202e\u2066-\u2069]", text, perl = TRUE)
  regmatches(text, found) <- lapply(regmatches(text, found), function(characters) {
    codes <- vapply(characters, utf8ToInt, 0L)
    spelled <- sprintf(c("\\u%04x", "\\x%02x")[1 + (codes < 256)], codes)
    ifelse(codes %in% c(9, 10, 13), encodeString(characters), spelled)
  })
  text
}

text_width <- function(text) nchar(printable(text), "width")

padding <- function(text, width) strrep(" ", pmax(width - text_width(text), 0))

# Lines of `width` columns, less `indent` after the first.
wrap_text <- function(text, width, indent = 0) {
  text <- printable(text)
  lines <- ""
  for (word in regmatches(text, gregexpr(" *[^ ]+", text))[[1]]) {
    long <- nchar(trimws(word), "width") > width - indent
    for (piece in if (long) regmatches(word, gregexpr(" *[^ ]", word))[[1]] else word) {
      last <- length(lines)
      if (nchar(paste0(lines[last], piece), "width") > width - indent * (last > 1)) {
        lines <- c(lines, trimws(piece))
      } else {
        lines[last] <- paste0(lines[last], piece)
      }
    }
  }
  lines
}

# Long cells are folded only in a table that would not fit otherwise.
column_widths <- function(cells, width) {
  widths <- apply(cells, 2, function(column) max(text_width(column)))
  if (sum(widths + 2) - 2 <= width) widths else pmin(widths, 38)
}

row_lines <- function(row, widths) {
  parts <- Map(wrap_text, row, widths)
  columns <- Map(function(part, width, first) {
    part <- c(part, character(max(lengths(parts)) - length(part)))
    if (first) paste0(part, padding(part, width)) else paste0(padding(part, width), part)
  }, parts, widths, seq_along(widths) == 1)
  trimws(do.call(paste, c(unname(columns), sep = "  ")), "right")
}

# A data frame in parts that fit the width. Each repeats the first column.
table_blocks <- function(table, width = getOption("width") - 1) {
  cells <- rbind(names(table), do.call(cbind, lapply(unname(table), as.character)))
  widths <- column_widths(cells, width)
  groups <- list(1)
  for (j in seq_along(widths)[-1]) {
    last <- groups[[length(groups)]]
    fits <- sum(widths[c(last, j)] + 2) - 2 <= width || length(last) == 1
    groups[[length(groups) + !fits]] <- c(if (fits) last else 1, j)
  }
  lapply(groups, function(group) {
    part <- cells[, group, drop = FALSE]
    unlist(lapply(asplit(part, 1), row_lines, column_widths(part, width)))
  })
}

#' Print and summarise a result
#'
#' Both show the figures, the settings, the regimes, the hypotheses, the conclusion and any notes.
#'
#' @param x,object A result of any of the package's methods.
#' @param ... Not used.
#' @return `print` returns `x` invisibly. `summary` returns a list of `title`, `facts`, `tables`,
#'   `sentences` and `notes`, which prints as text.
#' @examples
#' summary(mean_shift(Nile, pvalue = "asymptotic"))
#' @export
print.structbreak_result <- function(x, ...) {
  print(summary(x))
  invisible(x)
}

#' @rdname print.structbreak_result
#' @export
summary.structbreak_result <- function(object, ...) {
  structure(describe(object), class = "structbreak_summary")
}

#' @export
print.structbreak_summary <- function(x, ...) {
  width <- max(getOption("width") - 1, 40)
  title <- wrap_text(x$title, width)
  margin <- max(text_width(names(x$facts)), 0) + 2
  facts <- Map(function(name, text) {
    lines <- wrap_text(text, max(width - margin, 20))
    headings <- c(name, character(length(lines) - 1))
    paste0(headings, padding(headings, margin), lines)
  }, names(x$facts), x$facts)
  remarks <- c(sprintf("%s: %s", names(x$sentences), x$sentences), sprintf("Note: %s", x$notes))
  blocks <- c(
    list(c(title, strrep("=", max(text_width(title))), unlist(facts))),
    unlist(lapply(x$tables, table_blocks, width), recursive = FALSE),
    list(vapply(remarks, function(text) paste(wrap_text(text, width, 2), collapse = "\n  "), ""))
  )
  writeLines(unlist(lapply(Filter(length, blocks), function(block) c("", block)))[-1])
  invisible(x)
}
