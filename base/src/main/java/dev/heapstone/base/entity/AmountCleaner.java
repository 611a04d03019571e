package dev.heapstone.base.entity;

record AmountCleaner<K>(long amount) implements EntityVersionCleaner<K> {
  @Override
  public boolean drops(K oldest, K successor, long count) {
    return count > amount;
  }
}
