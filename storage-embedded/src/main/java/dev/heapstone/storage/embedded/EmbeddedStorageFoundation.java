package dev.heapstone.storage.embedded;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.PersistenceRefactoringMappingProvider;
import dev.heapstone.persistence.PersistenceTypeHandler;
import dev.heapstone.storage.StorageConfiguration;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Gathers all that a storage is started with. Later changes do not reach a manager made before. */
public final class EmbeddedStorageFoundation {
  private final EmbeddedStorageConnectionFoundation connection =
      new EmbeddedStorageConnectionFoundation();
  private final Surroundings surroundings;
  private StorageConfiguration configuration;
  private @Nullable Object root;

  EmbeddedStorageFoundation(StorageConfiguration configuration, Surroundings surroundings) {
    this.configuration = requireNonNull(configuration, "configuration");
    this.surroundings = surroundings;
  }

  /** Replaces the configuration that this was made with. */
  public EmbeddedStorageFoundation setConfiguration(StorageConfiguration configuration) {
    this.configuration = requireNonNull(configuration, "configuration");
    return this;
  }

  /** The root for {@link #start()} and {@link #createEmbeddedStorageManager()}. */
  public EmbeddedStorageFoundation setRoot(@Nullable Object root) {
    this.root = root;
    return this;
  }

  /** The settings for how objects are stored. */
  public EmbeddedStorageConnectionFoundation getConnectionFoundation() {
    return connection;
  }

  /** Passes {@link #getConnectionFoundation()} to {@code setUp}. */
  public EmbeddedStorageFoundation onConnectionFoundation(
      Consumer<? super EmbeddedStorageConnectionFoundation> setUp) {
    setUp.accept(connection);
    return this;
  }

  /** See {@link EmbeddedStorageConnectionFoundation#registerCustomTypeHandler}. */
  public EmbeddedStorageFoundation registerTypeHandler(PersistenceTypeHandler<?> handler) {
    connection.registerCustomTypeHandler(handler);
    return this;
  }

  /** See {@link EmbeddedStorageConnectionFoundation#setRefactoringMappingProvider}. */
  public EmbeddedStorageFoundation setRefactoringMappingProvider(
      PersistenceRefactoringMappingProvider mapping) {
    connection.setRefactoringMappingProvider(mapping);
    return this;
  }

  /** A manager that is not started yet. */
  public EmbeddedStorageManager createEmbeddedStorageManager() {
    return createEmbeddedStorageManager(root);
  }

  /** A manager for this root that is not started yet. */
  public EmbeddedStorageManager createEmbeddedStorageManager(@Nullable Object root) {
    return new Manager(configuration, surroundings, connection.copy(), root);
  }

  /** A running manager. */
  public EmbeddedStorageManager start() {
    return start(root);
  }

  /** A running manager for this root. */
  public EmbeddedStorageManager start(@Nullable Object root) {
    return createEmbeddedStorageManager(root).start();
  }
}
