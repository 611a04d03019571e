package dev.heapstone.persistence;

import static java.util.Objects.requireNonNull;

/** Says where stored classes are looked for. */
@FunctionalInterface
public interface ClassLoaderProvider {
  /** The loader for a class with this {@link Class#getName() name}. */
  ClassLoader provideClassLoader(String typeName);

  /** One loader for all classes. */
  static ClassLoaderProvider New(ClassLoader loader) {
    requireNonNull(loader, "loader");
    return typeName -> loader;
  }
}
