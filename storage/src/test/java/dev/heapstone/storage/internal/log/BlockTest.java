package dev.heapstone.storage.internal.log;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.UUID;
import org.junit.jupiter.api.Test;

class BlockTest {
  private static final UUID STORAGE = new UUID(1, 2);
  private static final long OFFSET = 3L << 30;

  private final Block block = new Block(5, Block.FIRST_PIECE, true, 1L << 40, -7, 9, 1024, 70_000);
  private final byte[] bytes = new byte[block.size()];

  @Test
  void parsesOnlyWholeAndWhereItWasWritten() {
    block.seal(bytes, 0, STORAGE, 3, OFFSET);
    assertThat(Block.parse(bytes, 0, bytes.length, STORAGE, 3, OFFSET)).isEqualTo(block);
    assertThat(Block.parse(bytes, 0, bytes.length - 1, STORAGE, 3, OFFSET)).isNull();
    assertThat(Block.parse(bytes, 0, bytes.length, new UUID(1, 3), 3, OFFSET)).isNull();
    assertThat(Block.parse(bytes, 0, bytes.length, STORAGE, 4, OFFSET)).isNull();
    assertThat(Block.parse(bytes, 0, bytes.length, STORAGE, 3, OFFSET + (1L << 32))).isNull();
  }

  @Test
  void zerosNeverParse() {
    assertThat(Block.claimedSize(bytes, 0)).isZero();
  }
}
