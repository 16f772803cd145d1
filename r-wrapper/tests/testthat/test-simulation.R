simulated <- function(...) mean_shift(Nile[29:100], replications = 199, ...)$critical_values

test_that("R's random state is neither changed nor created", {
  set.seed(1)
  state <- .Random.seed
  first <- simulated(threads = 2)
  expect_identical(.Random.seed, state)
  rm(".Random.seed", envir = globalenv())
  expect_identical(simulated(threads = 1), first)
  expect_false(identical(simulated(threads = 2, seed = 1), first))
  persistence_change(Nile, replications = 199, threads = 2)
  expect_false(exists(".Random.seed", envir = globalenv()))
})

test_that("an interrupt stops a simulation, and the package works afterwards", {
  skip_on_os("windows")
  script <- tempfile(fileext = ".R")
  on.exit(unlink(script))
  # Left alone, the child's simulation would run for minutes and meet the timeout.
  child <- bquote({
    .libPaths(.(.libPaths()))
    library(structbreak)
    y <- rep(c(Nile), 100)
    system(sprintf("(sleep 1; kill -INT %d)", Sys.getpid()), wait = FALSE)
    outcome <- tryCatch(
      mean_shift(y, pvalue = "bootstrap", replications = 1e6, threads = 2)$method,
      interrupt = function(condition) "interrupted"
    )
    after <- mean_shift(Nile[29:100], replications = 199, threads = 2)$critical_values
    writeLines(c(outcome, sprintf("%.12f", after)))
  })
  writeLines(deparse(child), script)
  rscript <- file.path(R.home("bin"), "Rscript")
  output <- system2(rscript, shQuote(script), stdout = TRUE, env = "R_TESTS=", timeout = 30)
  expect_equal(output, c("interrupted", sprintf("%.12f", simulated(threads = 2))))
})
