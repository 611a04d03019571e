package dev.heapstone.storage;

/**
 * A stored type, or one version of a changed class.
 *
 * @param typeId its number in the storage
 * @param fileName its name as any file system takes it, without a suffix. The later versions of a
 *     class end in -2, -3 and so on
 */
public record StorageEntityTypeHandler(long typeId, String typeName, String fileName) {}
