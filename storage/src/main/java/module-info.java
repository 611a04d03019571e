/** Records on disk. Loads no application class. */
@SuppressWarnings("module") // the modules exported to are compiled later
module dev.heapstone.storage {
  requires transitive dev.heapstone.persistence;
  requires dev.heapstone.base;
  requires org.apache.commons.csv;
  requires org.slf4j;
  requires static java.management;
  requires static org.jspecify;

  exports dev.heapstone.storage;
  exports dev.heapstone.storage.internal.backup to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded;
  exports dev.heapstone.storage.internal.log to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded,
      dev.heapstone.viewer;
  exports dev.heapstone.storage.internal.disk to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded;
  exports dev.heapstone.storage.internal.exchange to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded;
  exports dev.heapstone.storage.internal.transfer to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded,
      dev.heapstone.viewer;
  exports dev.heapstone.storage.internal.housekeeping to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded;
  exports dev.heapstone.storage.internal.inspection to
      dev.heapstone.cli,
      dev.heapstone.storage.embedded,
      dev.heapstone.viewer;
  exports dev.heapstone.storage.internal.salvage to
      dev.heapstone.cli;
  exports dev.heapstone.storage.internal.store to
      dev.heapstone.cache,
      dev.heapstone.cli,
      dev.heapstone.storage.embedded,
      dev.heapstone.viewer;
  exports dev.heapstone.storage.internal.csv to
      dev.heapstone.viewer;
  exports dev.heapstone.storage.internal.index to
      dev.heapstone.viewer;
}
