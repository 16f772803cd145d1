# Rebuilds data/ from the Python package's files. Run it from the root of the repository.

read_data <- function(name) {
  utils::read.csv(file.path("python", "structbreak", "datasets", paste0(name, ".csv")))
}

year_and_period <- function(date) as.numeric(strsplit(as.character(date), "[Q-]")[[1]])

read_series <- function(name, frequency) {
  frame <- read_data(name)
  stats::ts(1 * drop(as.matrix(frame[-1])), year_and_period(frame[1, 1]), frequency = frequency)
}

nile <- read_series("nile", 1)
realint <- read_series("realint", 4)
seatbelt <- read_series("seatbelt", 12)
gdp <- read_series("gdp", 4)
cpi <- read_series("cpi", 4)
consumption <- read_series("consumption", 4)
grunfeld <- read_data("grunfeld")
parity <- read_data("parity")

for (name in c("nile", "realint", "seatbelt", "gdp", "cpi", "consumption", "grunfeld", "parity")) {
  save(list = name, file = file.path("r-wrapper", "data", paste0(name, ".rda")), compress = "xz")
}
