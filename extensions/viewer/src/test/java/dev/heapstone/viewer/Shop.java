package dev.heapstone.viewer;

import dev.heapstone.persistence.Lazy;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.Year;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** What the tests look at. */
final class Shop {
  static final String HOSTILE = "<img src=x onerror=alert(1)></script>&amp;\u202e\0\ud800\n=1+1";

  enum Genre {
    NOVEL,
    HORROR,
    ADVENTURE
  }

  record Author(String name, Year born) {}

  record Book(String title, Author author, Genre genre, BigDecimal price, int inStock) {}

  record Sale(Book book, LocalDate day, int copies) {}

  final String name = "Corner Books";
  final List<Book> books =
      new ArrayList<>(
          List.of(
              new Book(
                  "Frankenstein",
                  new Author("Mary Shelley", Year.of(1797)),
                  Genre.HORROR,
                  new BigDecimal("8.50"),
                  2),
              new Book(
                  "Moby-Dick",
                  new Author("Herman Melville", Year.of(1819)),
                  Genre.ADVENTURE,
                  new BigDecimal("11.90"),
                  3),
              new Book(
                  "Persuasion",
                  new Author("Jane Austen", Year.of(1775)),
                  Genre.NOVEL,
                  new BigDecimal("7.20"),
                  2)));
  final Map<String, Book> byShelf = new TreeMap<>(Map.of("A1", books.get(0), "B4", books.get(2)));
  final Lazy<List<Sale>> sales;
  long visits = 48_213;

  Shop(int sold) {
    sales =
        Lazy.Reference(
            new ArrayList<>(
                IntStream.range(0, sold)
                    .mapToObj(
                        i -> new Sale(books.get(i % 3), LocalDate.ofEpochDay(18_000 + i / 500), i))
                    .toList()));
  }
}
