package manual;

import dev.heapstone.persistence.Lazy;
import dev.heapstone.persistence.LazyReferenceManager;
import dev.heapstone.persistence.Persister;
import dev.heapstone.persistence.Storer;
import dev.heapstone.storage.Durability;
import dev.heapstone.storage.Storage;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.EmbeddedStorageManager;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The examples of the page on storing and loading. */
public final class Tour {
  private Tour() {}

  static final class Customer {
    String name = "Ada";
    final List<String> wishes = new ArrayList<>();
    final Lazy<List<String>> history = Lazy.Reference(new ArrayList<>());
  }

  public static void main(String[] args) {
    Customer customer = new Customer();
    try (var storage = startConfigured(customer)) {
      storeWhatChanged(storage, customer);
      useAStorer(storage, customer);
      changeBehindALazy(storage, customer);
    }
    try (var storage = startWithEagerFields(customer)) {
      customer.wishes.add("Ivanhoe");
      storage.store(customer);
    }
    Customer loaded = new Customer();
    try (var storage = EmbeddedStorage.start(loaded, Path.of("data"))) {
      System.out.println(loaded.name + " " + loaded.wishes + " " + loaded.history.get());
      System.out.println(storage.typeDictionary().typeNames());
    }
  }

  private static EmbeddedStorageManager startConfigured(Object root) {
    var configuration =
        Storage.ConfigurationBuilder()
            .setStorageFileProvider(Storage.FileProvider(Path.of("data")))
            .setChannelCountProvider(Storage.ChannelCountProvider(2))
            .setDurability(Durability.RELAXED);
    return EmbeddedStorage.start(root, configuration);
  }

  private static EmbeddedStorageManager startWithEagerFields(Object root) {
    var foundation = EmbeddedStorage.Foundation(Path.of("data"));
    foundation
        .getConnectionFoundation()
        .setReferenceFieldEagerEvaluator((type, field) -> field.getType() == List.class);
    return foundation.start(root);
  }

  private static void storeWhatChanged(Persister storage, Customer customer) {
    customer.name = "Ada King";
    storage.store(customer); // a field of the customer has changed

    customer.wishes.add("Emma");
    storage.store(customer.wishes); // the list has changed, and not the customer
  }

  private static void useAStorer(Persister storage, Customer customer) {
    Storer storer = storage.createStorer();
    storer.store(customer);
    storer.store(customer.wishes);
    storer.registerCommitListener(() -> System.out.println("committed"));
    storer.commit();
  }

  private static void changeBehindALazy(Persister storage, Customer customer) {
    LazyReferenceManager.set(LazyReferenceManager.New(Lazy.Checker(60_000, 0.7)));

    List<String> history = customer.history.get();
    history.add("Dracula");
    storage.store(history);
  }
}
