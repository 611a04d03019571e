package dev.heapstone.storage;

/**
 * The live records of one type, in all versions of its class.
 *
 * @param liveDataLength in bytes
 */
public record StorageTypeStatistics(String typeName, long entityCount, long liveDataLength) {}
