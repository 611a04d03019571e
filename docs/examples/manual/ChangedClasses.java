package manual;

import dev.heapstone.persistence.Persistence;
import dev.heapstone.storage.embedded.EmbeddedStorage;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The examples of the page on changing classes. The first two records play the old program. */
public final class ChangedClasses {
  private ChangedClasses() {}

  record Client(String surname, int visits) {}

  record Cents(long amount) {}

  record Customer(String name, long visits) {}

  record Money(BigDecimal amount, String currency) {}

  public static void main(String[] args) throws IOException {
    Path folder = Path.of("changed");
    EmbeddedStorage.start(new ArrayList<>(List.of(new Client("King", 3), new Cents(850))), folder)
        .close();
    String client = Client.class.getName();
    String customer = Customer.class.getName();
    Files.write(
        Path.of("mapping.csv"),
        List.of(
            client + ";" + customer,
            client + "#surname;" + customer + "#name",
            Cents.class.getName() + ";" + Money.class.getName()));

    var rules = Persistence.RefactoringMapping(Path.of("mapping.csv")).map("shop.Voucher", "");
    var foundation = EmbeddedStorage.Foundation(folder).setRefactoringMappingProvider(rules);

    foundation.setRefactoringMappingProvider(
        rules.convert(
            "manual.ChangedClasses$Cents",
            old -> new Money(BigDecimal.valueOf(old.<Long>get("amount"), 2), "EUR")));

    foundation
        .getConnectionFoundation()
        .setLegacyTypeMappingResultor(mapping -> mapping.droppedFields().isEmpty());

    List<Object> root = new ArrayList<>();
    foundation.start(root).close();
    System.out.println(root);
  }
}
