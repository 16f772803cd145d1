#' @keywords internal
#' @importFrom Rcpp evalCpp
#' @useDynLib structbreak, .registration = TRUE
"_PACKAGE"
