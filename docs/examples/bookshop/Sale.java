package bookshop;

import java.math.BigDecimal;
import java.time.Instant;

/** It refers to the very book on the shelf, after a restart too. */
record Sale(Book book, BigDecimal paid, Instant time) {}
