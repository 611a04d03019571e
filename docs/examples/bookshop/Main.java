package bookshop;

import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;

/** Opens a bookshop on its first run, and sells a book on each. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    Bookshop shop = new Bookshop();
    // If the folder has data, this fills the shop with it.
    try (var storage = EmbeddedStorage.start(shop, Path.of("bookshop-data"))) {
      if (shop.shelf.isEmpty()) {
        System.out.println("Opening a new bookshop.");
        shop.stockUp(storage);
      } else {
        System.out.println("Welcome back. Sales so far: " + shop.sales.get().size());
      }

      System.out.println(
          shop.sellOne(storage)
              .map(sale -> "Sold " + sale.book().title + ".")
              .orElse("Sold out. Delete bookshop-data to start again."));

      for (Book book : shop.shelf) {
        System.out.println(
            "  "
                + book.inStock
                + " x "
                + book.title
                + ", by "
                + book.author
                + ", at "
                + book.price);
      }
      System.out.println("Takings: " + shop.takings());
    }
  }
}
