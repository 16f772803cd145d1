# Turns the names or weights of the coefficients to test into the core's matrix.

restriction_matrix <- function(restrictions, sample) {
  constant <- if (is_choice(sample$arguments$intercept, "breaking")) "const"
  terms <- c(constant, colnames(sample$arguments$x))
  rows <- function(names) {
    diag(length(terms))[unlist(lapply(names, named_terms, terms, sample$sources)), , drop = FALSE]
  }
  if (is.character(restrictions)) {
    return(rows(restrictions))
  }
  if (!is.numeric(restrictions)) {
    input_error(
      "restrictions must be names of coefficients, or a matrix of numbers with a column for each ",
      "breaking term."
    )
  }
  weights <- rbind(restrictions) + 0
  if (is.null(colnames(weights))) {
    return(weights)
  }
  weighted <- rows(colnames(weights))
  if (nrow(weighted) != ncol(weights)) input_error("Give each weight the name of one coefficient.")
  weights %*% weighted
}

# A coefficient, or all the columns of a term such as a factor.
named_terms <- function(name, terms, sources) {
  found <- which(terms == sub("^\\(Intercept\\)$", "const", name))
  if (length(found) == 0) found <- which(terms %in% names(sources)[sources == name])
  if (length(found) == 0) {
    input_error(
      'restrictions names "', name, '", which is not a breaking term. Choose from ',
      toString(terms), "."
    )
  }
  found
}
