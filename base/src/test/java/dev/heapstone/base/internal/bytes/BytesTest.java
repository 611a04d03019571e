package dev.heapstone.base.internal.bytes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class BytesTest {
  @Test
  void numbersOfEveryWidthComeBack() {
    for (int bits = 0; bits < 64; bits++) {
      for (long value : new long[] {1L << bits, (1L << bits) - 1, -(1L << bits)}) {
        ByteSink out = new ByteSink(0);
        out.writeUnsigned(value);
        assertThat(out.size()).isEqualTo(ByteSink.unsignedSize(value));
        out.writeSigned(value);
        out.writeLong(value);
        out.writeInt((int) value);

        ByteSource in = new ByteSource(out.toArray());
        assertThat(in.readUnsigned()).isEqualTo(value);
        assertThat(in.readSigned()).isEqualTo(value);
        assertThat(in.readLong()).isEqualTo(value);
        assertThat(in.readInt()).isEqualTo((int) value);
        assertThat(in.remaining()).isZero();
      }
    }
  }

  @Test
  void everyUtf16UnitComesBack() {
    StringBuilder text = new StringBuilder();
    for (int unit = Character.MAX_VALUE; unit >= 0; unit--) {
      text.append((char) unit);
    }
    ByteSink out = new ByteSink(0);
    assertThat(out.writeLatin1(text.toString())).isFalse();
    out.writeText(text.toString());

    assertThat(new ByteSource(out.toArray()).readText()).isEqualTo(text.toString());
  }

  @Test
  void lengthsAreCheckedBeforeAnythingIsAllocated() {
    ByteSink out = new ByteSink(0);
    out.writeUnsigned(Integer.MAX_VALUE);

    assertThatThrownBy(() -> new ByteSource(out.toArray()).readText())
        .isInstanceOf(MalformedException.class);
    assertThatThrownBy(() -> out.extend(1L << 31)).hasMessageContaining("the limit is");
  }

  @Test
  void readingStopsAtTheEndEvenIfTheArrayGoesOn() {
    ByteSource in = new ByteSource(new byte[] {-1, -1, 0, 0}, 0, 2);

    assertThatThrownBy(in::readUnsigned).isInstanceOf(MalformedException.class);
    assertThatThrownBy(in::readInt).isInstanceOf(MalformedException.class);
  }
}
