import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;
import org.eclipse.serializer.reference.Lazy;

/** Fills an EclipseStore storage, and carries it across. */
public class Before {
  public static void main(String[] arguments) {
    org.eclipse.store.storage.embedded.types.EmbeddedStorage.start(new Shop(), Path.of("old"))
        .shutdown();
    try {
      EmbeddedStorage.start(new Shop(), Path.of("unprepared")).shutdown();
    } catch (PersistenceException e) {
      System.out.println(e.getMessage());
    }

    var lazies =
        PersistenceTypeHandler.For(Lazy.class) // the old engine's
            .field("referent", Object.class, lazy -> lazy.get())
            .create(stored -> Lazy.Reference(stored.get("referent")));

    try (var old = org.eclipse.store.storage.embedded.types.EmbeddedStorage.start(Path.of("old"))) {
      EmbeddedStorage.Foundation(Path.of("new"))
          .registerTypeHandler(lazies)
          .start(old.root())
          .shutdown();
    }
    System.exit(0);
  }
}
