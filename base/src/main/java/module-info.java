/** Helpers that know nothing of storage. */
@SuppressWarnings("module") // the modules exported to are compiled later
module dev.heapstone.base {
  requires jdk.unsupported;
  requires static org.jspecify;

  exports dev.heapstone.base;
  exports dev.heapstone.base.entity;
  exports dev.heapstone.base.wrapping;
  exports dev.heapstone.base.internal.bytes to
      dev.heapstone.persistence,
      dev.heapstone.storage,
      dev.heapstone.viewer;
  exports dev.heapstone.base.internal.collections to
      dev.heapstone.cli,
      dev.heapstone.persistence,
      dev.heapstone.storage;
  exports dev.heapstone.base.internal.reflection to
      dev.heapstone.persistence;
  exports dev.heapstone.base.internal.text to
      dev.heapstone.persistence,
      dev.heapstone.storage,
      dev.heapstone.storage.embedded,
      dev.heapstone.viewer;
  exports dev.heapstone.base.internal.threads to
      dev.heapstone.persistence,
      dev.heapstone.storage,
      dev.heapstone.storage.embedded;
  exports dev.heapstone.base.internal.views to
      dev.heapstone.persistence;
}
