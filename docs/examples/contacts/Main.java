package contacts;

import contacts._Person.PersonCreator;
import contacts._Person.PersonUpdater;
import dev.heapstone.base.entity.EntityVersionCleaner;
import dev.heapstone.base.entity.EntityVersionContext;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.nio.file.Path;

/** Makes a person at its first run, and changes her at each. */
public final class Main {
  private Main() {}

  public static void main(String[] args) {
    var versions =
        EntityVersionContext.AutoIncrementingLong(EntityVersionCleaner.AmountPreserving(3));
    var creator = PersonCreator.New().addLayer(versions).addLayer(new ChangeLog());

    try (var storage = EmbeddedStorage.start(Path.of("contacts"))) {
      Person ada = storage.ensureRoot(creator.firstName("Ada").lastName("Byron")::create);

      PersonUpdater.setLastName(ada, "King");
      PersonUpdater.New(ada).firstName("Augusta").lastName("Lovelace").update();
      new LoggingPersister(storage).store(ada);

      versions
          .versions(ada)
          .forEach((key, state) -> System.out.println(key + ": " + state.fullName()));
    }
  }
}
