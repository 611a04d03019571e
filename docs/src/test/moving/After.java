import dev.heapstone.persistence.Persistence;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import java.util.List;

/** The application on Heapstone alone. */
public class After {
  public static void main(String[] arguments) {
    var rules =
        Persistence.RefactoringMapping()
            .map("org.eclipse.serializer.reference.Lazy", "dev.heapstone.persistence.Lazy")
            .convert(
                "org.eclipse.serializer.collections.lazy.LazyArrayList",
                stored -> {
                  var list = new LazyArrayList<Object>();
                  list.addAll(stored.<List<?>>get("all"));
                  return list;
                });
    var storage =
        EmbeddedStorage.Foundation(Path.of("new")).setRefactoringMappingProvider(rules).start();

    storage.issueFullGarbageCollection();
    Shop shop = storage.root();
    System.out.println("loaded " + shop.years.get(2025).isLoaded());
    Shop.Order first = shop.first.get();
    System.out.println("same " + (first == shop.years.get(2025).get().get(0) && first.shop == shop));
    shop.motto.clear();
    System.out.println(shop.motto.get() + " " + shop.nothing.get());
    System.out.println(shop.rating + " " + shop.shelves + " " + shop.extra.get() + " " + shop.titles);
    System.out.println(shop.years.get(2026).get().stream().map(order -> order.book).toList());
    shop.sell(2026, "Dracula");
    storage.storeAll(shop, shop.titles, shop.years.get(2026).get());
    storage.shutdown();
  }
}
