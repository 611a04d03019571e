package dev.heapstone.benchmarks;

import java.io.IOException;
import java.sql.SQLException;

/** An engine that is running on a folder. */
interface Database extends AutoCloseable {
  /** The root that it was opened with, or else the stored one. */
  Object root() throws Exception;

  /** Commits one changed object. */
  void store(Object changed) throws Exception;

  default Object lazy(Object referent) {
    throw new UnsupportedOperationException("It has no lazy references");
  }

  default Object get(Object lazy) {
    throw new UnsupportedOperationException("It has no lazy references");
  }

  default void clear(Object lazy) {
    throw new UnsupportedOperationException("It has no lazy references");
  }

  @Override
  void close() throws IOException, SQLException;
}
