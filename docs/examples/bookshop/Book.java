package bookshop;

import java.math.BigDecimal;

/** A plain class: no annotation, no id, no default constructor. */
final class Book {
  final String title;
  final String author;
  final BigDecimal price;
  int inStock;

  Book(String title, String author, String price, int inStock) {
    this.title = title;
    this.author = author;
    this.price = new BigDecimal(price);
    this.inStock = inStock;
  }
}
