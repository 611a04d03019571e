/** The programs that the manual quotes. */
module dev.heapstone.examples {
  requires dev.heapstone.cache;
  requires dev.heapstone.storage.embedded;
  requires dev.heapstone.viewer;
  requires static org.jspecify;

  opens bookshop to
      dev.heapstone.base;
  opens manual to
      dev.heapstone.base;
  opens contacts to
      dev.heapstone.base;
  opens contacts._Person to
      dev.heapstone.base;
}
