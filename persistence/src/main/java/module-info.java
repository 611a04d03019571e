/** Objects to records and back. Touches no file of a storage. */
@SuppressWarnings("module") // the modules exported to are compiled later
module dev.heapstone.persistence {
  requires transitive dev.heapstone.base;
  requires org.slf4j;
  requires static java.sql;
  requires static jdk.management;
  requires static org.jspecify;

  exports dev.heapstone.persistence;
  exports dev.heapstone.persistence.collections;
  exports dev.heapstone.persistence.internal.format to
      dev.heapstone.cli,
      dev.heapstone.storage,
      dev.heapstone.viewer;
  exports dev.heapstone.persistence.internal.spelling to
      dev.heapstone.storage;
  exports dev.heapstone.persistence.internal.comparing to
      dev.heapstone.storage.embedded;
  exports dev.heapstone.persistence.internal.graph to
      dev.heapstone.cache,
      dev.heapstone.storage.embedded;
  exports dev.heapstone.persistence.internal.handler to
      dev.heapstone.storage.embedded;
  exports dev.heapstone.persistence.internal.records to
      dev.heapstone.cli,
      dev.heapstone.storage,
      dev.heapstone.storage.embedded,
      dev.heapstone.viewer;
}
