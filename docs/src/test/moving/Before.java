import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.eclipse.serializer.collections.lazy.LazyArrayList;
import org.eclipse.serializer.reference.Lazy;

/** Fills an EclipseStore storage, and carries it across. */
public class Before {
  public static void main(String[] arguments) {
    Shop shop = new Shop();
    shop.motto = Lazy.Reference(arguments[0]);
    org.eclipse.store.storage.embedded.types.EmbeddedStorage.start(shop, Path.of("old")).shutdown();
    for (Object part : List.of(Lazy.Reference(1), new LazyArrayList<>())) {
      try {
        EmbeddedStorage.start(part, Path.of("unprepared")).shutdown();
      } catch (PersistenceException e) {
        System.out.println(e.getMessage());
      }
    }

    var lazies =
        PersistenceTypeHandler.For(Lazy.class)
            .field("referent", Object.class, lazy -> lazy.get())
            .create(stored -> Lazy.Reference(stored.get("referent")));
    var lists =
        PersistenceTypeHandler.For(LazyArrayList.class)
            .field("all", List.class, list -> new ArrayList<Object>(list))
            .create(stored -> new LazyArrayList<>());

    try (var old = org.eclipse.store.storage.embedded.types.EmbeddedStorage.start(Path.of("old"));
        var storage =
            EmbeddedStorage.Foundation(Path.of("new"))
                .registerTypeHandler(lazies)
                .registerTypeHandler(lists)
                .start()) {
      storage.setRoot(old.root());
      storage.storeRoot();
    }
    System.exit(0);
  }
}
