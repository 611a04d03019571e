/** The front door: the one module that an application requires. */
@SuppressWarnings("module") // the modules exported to are compiled later
module dev.heapstone.storage.embedded {
  requires transitive dev.heapstone.storage;
  requires dev.heapstone.base;
  requires org.slf4j;
  requires static java.xml;
  requires static org.jspecify;

  exports dev.heapstone.storage.embedded;
  exports dev.heapstone.storage.embedded.internal.extension to
      dev.heapstone.cache,
      dev.heapstone.viewer;
}
