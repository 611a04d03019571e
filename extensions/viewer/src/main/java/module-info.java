/** Shows a storage in a browser, and as JSON. */
@SuppressWarnings("module") // the module exported to is compiled later
module dev.heapstone.viewer {
  requires transitive dev.heapstone.storage.embedded;
  requires com.fasterxml.jackson.databind;
  requires jdk.httpserver;
  requires org.slf4j;
  requires static org.jspecify;

  exports dev.heapstone.viewer;
  exports dev.heapstone.viewer.internal.http to
      dev.heapstone.cli;
}
