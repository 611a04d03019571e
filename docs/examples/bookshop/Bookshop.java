package bookshop;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.Persister;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** The root: whatever it reaches is kept. */
final class Bookshop {
  final List<Book> shelf = new ArrayList<>();

  /** Sales pile up, so they are loaded only when someone asks for them. */
  final Lazy<List<Sale>> sales = Lazy.Reference(new ArrayList<>());

  void stockUp(Persister storage) {
    shelf.add(new Book("Frankenstein", "Mary Shelley", "8.50", 3));
    shelf.add(new Book("Moby-Dick", "Herman Melville", "11.90", 3));
    shelf.add(new Book("Persuasion", "Jane Austen", "7.20", 2));
    // Store what has changed, which is the list. The new books come with it.
    storage.store(shelf);
  }

  /** Sells a copy of the book that there are most of, if any is left. */
  Optional<Sale> sellOne(Persister storage) {
    Book book = Collections.max(shelf, Comparator.comparingInt(candidate -> candidate.inStock));
    if (book.inStock == 0) {
      return Optional.empty();
    }
    Sale sale = new Sale(book, book.price, Instant.now());
    List<Sale> all = sales.get();
    all.add(sale);
    book.inStock--;
    // One commit: no crash can leave a sale whose book is still in stock.
    storage.storeAll(all, book);
    return Optional.of(sale);
  }

  /** A query is ordinary Java. */
  BigDecimal takings() {
    return sales.get().stream().map(Sale::paid).reduce(BigDecimal.ZERO, BigDecimal::add);
  }
}
