#' Flow of the Nile
#'
#' The annual flow of the Nile at Aswan, in 100 million cubic metres.
#'
#' @format An annual `ts`, 1871-1970.
#' @source Cobb (1978), through R's datasets.
#' @examples
#' mean_shift(nile, threads = 2)
"nile"

#' US real interest rate
#'
#' The ex-post real rate: the three-month Treasury bill rate less inflation, in percent.
#'
#' @format A quarterly `ts`, 1961Q1-1986Q3.
#' @source Garcia and Perron (1996) and Bai and Perron (2003), through strucchange.
#' @examples
#' plot(realint)
"realint"

#' UK road casualties
#'
#' Car drivers killed or seriously injured. Seat belts became compulsory on 31 January 1983.
#'
#' @format A monthly `ts`, 1970-1984, with three columns: `y`, the log10 of the count, and its
#'   lags `ylag1` and `ylag12`.
#' @source Harvey and Durbin (1986), through R's datasets.
#' @examples
#' plot(seatbelt[, "y"])
"seatbelt"

#' US real GDP
#'
#' In billions of chained 2005 dollars, seasonally adjusted at an annual rate.
#'
#' @format A quarterly `ts`, 1959Q1-2009Q3.
#' @source US Bureau of Economic Analysis, through statsmodels. Public domain.
#' @examples
#' plot(log(gdp))
"gdp"

#' US consumer prices
#'
#' The seasonally adjusted index for all urban consumers, at the end of each quarter.
#'
#' @format A quarterly `ts`, 1959Q1-2009Q3.
#' @source US Bureau of Labor Statistics, through statsmodels. Public domain.
#' @examples
#' plot(log(cpi))
"cpi"

#' US consumption and income
#'
#' Real personal consumption and disposable income, in the units of [gdp].
#'
#' @format A quarterly `ts`, 1959Q1-2009Q3, with the columns `consumption` and `income`.
#' @source US Bureau of Economic Analysis, through statsmodels. Public domain.
#' @examples
#' plot(consumption)
"consumption"

#' Investment of ten US firms
#'
#' A balanced annual panel, 1935-1954.
#'
#' @format A data frame with 200 rows: `firm`, `year`, `inv` (gross investment), `value` (market
#'   value) and `capital` (the stock of plant and equipment).
#' @source Grunfeld (1958), through plm.
#' @examples
#' head(grunfeld)
"grunfeld"

#' Exchange rates, prices and interest rates
#'
#' A balanced quarterly panel of 17 countries, 1973Q1-1998Q4.
#'
#' @format A data frame with 1,768 rows: `country`, `quarter` (text, such as `"1973Q1"`), `ls` (log
#'   spot exchange rate against the dollar), `lp` (log price level), `is` and `il` (short and long
#'   interest rates) and `ld` (log price differential against the US).
#' @source Coakley, Fuertes and Smith (2006), through plm.
#' @examples
#' head(parity)
"parity"
