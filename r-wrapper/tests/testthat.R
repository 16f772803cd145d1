library(testthat)
library(structbreak)

test_check("structbreak")
