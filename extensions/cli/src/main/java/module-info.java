/** The command line. Needs no application class. */
module dev.heapstone.cli {
  requires dev.heapstone.base;
  requires dev.heapstone.storage;
  requires dev.heapstone.viewer;
  requires info.picocli;
  requires static org.jspecify;

  opens dev.heapstone.cli to
      info.picocli;
}
