package manual;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.ObjectCopier;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.storage.StorageManager;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import dev.heapstone.storage.embedded.Reloader;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;

/** The examples of the pages on changes and on large graphs. */
public final class LargeGraphs {
  static final class Account {
    long balance;
  }

  record Booking(int from, int to, long amount) {}

  static final class Bank {
    final Map<Integer, Account> accounts = new LazyHashMap<>();
    final NavigableMap<Long, Booking> bookings = new LazyTreeMap<>();
  }

  private LargeGraphs() {}

  public static void main(String[] args) {
    Bank bank = new Bank();
    try (var storage = EmbeddedStorage.start(bank, Path.of("bank"))) {
      for (int number = 0; number < 30_000; number++) {
        bank.accounts.put(number, new Account());
        if (number % 10_000 == 9_999) {
          storage.store(bank.accounts); // the segments can be unloaded from here on
        }
      }

      Account account = account(bank, 17);
      account.balance = 100;
      storage.store(bank); // the wrong object
      System.out.println(storage.unstoredChanges()); // [Bank.accounts[17]: balance]
      storage.storeChanges();

      transfer(storage, bank, new Booking(17, 18, 60));
      try {
        transfer(storage, bank, new Booking(17, 18, 60));
      } catch (IllegalStateException e) {
        System.out.println(e.getMessage());
      }
      long balance = storage.read(() -> account(bank, 18).balance);
      System.out.println(balance + " " + bank.bookings.tailMap(0L).values());

      Account draft = ObjectCopier.New().copy(account);
      System.out.println(draft.balance);

      storage.write(
          () -> {
            bank.accounts.values().forEach(each -> each.balance += 1);
            storage.storeChanges();
          });
    }
  }

  static void transfer(StorageManager storage, Bank bank, Booking booking) {
    storage.write(
        () -> {
          Account from = account(bank, booking.from());
          Account to = account(bank, booking.to());
          try {
            to.balance += booking.amount();
            from.balance -= booking.amount();
            bank.bookings.put((long) bank.bookings.size(), booking);
            if (from.balance < 0) {
              throw new IllegalStateException("overdrawn");
            }
            storage.storeAll(from, to, bank.bookings);
          } catch (RuntimeException | Error e) {
            List.of(from, to, bank.bookings).forEach(Reloader.New(storage)::reloadFlat);
            throw e;
          }
        });
  }

  private static Account account(Bank bank, int number) {
    return requireNonNull(bank.accounts.get(number));
  }
}
