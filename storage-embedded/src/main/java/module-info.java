/** The front door: the one module that an application requires. */
module dev.heapstone.storage.embedded {
  requires transitive dev.heapstone.storage;
  requires dev.heapstone.base;
  requires org.slf4j;
  requires static java.xml;
  requires static org.jspecify;

  exports dev.heapstone.storage.embedded;
}
