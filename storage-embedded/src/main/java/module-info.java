/** The front door: the one module that an application requires. */
module dev.heapstone.storage.embedded {
  requires transitive dev.heapstone.storage;
  requires static org.jspecify;

  exports dev.heapstone.storage.embedded;
}
