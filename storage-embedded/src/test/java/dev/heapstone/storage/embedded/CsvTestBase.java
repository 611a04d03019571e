package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.PersistenceException;
import dev.heapstone.storage.StorageException;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;

/** A storage with one article, and its tables. */
abstract class CsvTestBase extends StorageTestBase {
  enum Size {
    SMALL,
    LARGE
  }

  static final class Article {
    String name = "Café";
    BigDecimal price = new BigDecimal("8.50");
    long code = 1_234_567_890_123_456_789L;
    LocalDate since = LocalDate.of(2027, 3, 24);
    boolean sold = true;
    Size size = Size.SMALL;
    Article next;
  }

  final Article article = new Article();
  final List<Object> root = new ArrayList<>(List.of(article));
  EmbeddedStorageManager storage;
  Path tables;

  @BeforeEach
  void startWithAnArticle() {
    storage = start(root);
    tables = temporary.resolve("tables");
  }

  Path table(Class<?> type) {
    return tables.resolve(type.getName() + ".csv");
  }

  /** The lines of a type's table after an export. */
  List<String> exported(Class<?> type) throws IOException {
    storage.exportCsv(tables);
    return Files.readString(table(type)).substring(1).lines().toList();
  }

  void write(Class<?> type, String... lines) throws IOException {
    Files.createDirectories(tables);
    Files.write(table(type), List.of(lines));
  }

  void assertRefused(String... parts) {
    long before = storage.createStorageStatistics().totalDataLength();
    assertThatThrownBy(() -> storage.importCsv(tables))
        .isInstanceOfAny(StorageException.class, PersistenceException.class)
        .hasMessageContainingAll(parts)
        .hasMessageContaining("Nothing was imported");
    assertThat(storage.createStorageStatistics().totalDataLength()).isEqualTo(before);
  }
}
