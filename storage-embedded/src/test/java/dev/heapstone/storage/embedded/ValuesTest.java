package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.persistence.Lazy;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.MonthDay;
import java.time.OffsetDateTime;
import java.time.OffsetTime;
import java.time.Period;
import java.time.Year;
import java.time.YearMonth;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class ValuesTest extends StorageTestBase {
  enum Colour {
    RED,
    GREEN {
      @Override
      public String toString() {
        return "green";
      }
    }
  }

  static List<Object> values() {
    LocalDateTime overlap = LocalDateTime.of(2021, 10, 31, 2, 30);
    return List.of(
        true,
        false,
        Byte.MIN_VALUE,
        Short.MIN_VALUE,
        '\uffff',
        Integer.MIN_VALUE,
        Integer.MAX_VALUE,
        Long.MIN_VALUE,
        Long.MAX_VALUE,
        -0.0f,
        Float.NaN,
        -0.0,
        Double.MIN_VALUE,
        Double.NEGATIVE_INFINITY,
        "",
        "plain",
        "ÿ\0",
        "日本語 😀",
        "lone \ud800",
        "x".repeat(128),
        "x".repeat(129),
        "é日".repeat(50_000),
        BigInteger.ZERO,
        BigInteger.TEN.pow(100).negate(),
        new BigDecimal("1.50"),
        new BigDecimal("0.000"),
        new BigDecimal("1E+400"),
        new BigDecimal("-999999999999999999"),
        new BigDecimal("9999999999999999999.9"),
        BigDecimal.valueOf(7, Integer.MAX_VALUE),
        BigDecimal.valueOf(7, Integer.MIN_VALUE),
        new UUID(-1, 1),
        Instant.MIN,
        Instant.MAX,
        Duration.ofNanos(-1),
        Period.of(-1, 14, 40),
        LocalDate.MIN,
        LocalDate.MAX,
        LocalTime.MAX,
        LocalDateTime.MIN,
        OffsetTime.MAX,
        OffsetDateTime.MIN,
        OffsetDateTime.MAX,
        overlap.atZone(ZoneId.of("Europe/Berlin")),
        overlap.atZone(ZoneId.of("Europe/Berlin")).withLaterOffsetAtOverlap(),
        LocalDateTime.MAX.atZone(ZoneOffset.MIN),
        ZoneId.of("UTC"),
        ZoneOffset.UTC,
        ZoneOffset.ofTotalSeconds(-1),
        Year.of(-5),
        YearMonth.of(2024, 2),
        MonthDay.of(2, 29),
        DayOfWeek.MONDAY,
        Colour.RED,
        Colour.GREEN);
  }

  @Test
  void comeBackEqualInFieldsListsAndBehindLazy() {
    List<Object> values = values();
    assertThat(roundTrip(new ArrayList<>(values))).isEqualTo(values);
    assertThat(
            roundTrip(values.stream().map(Box::new).toList()).stream()
                .map(box -> box.value)
                .toList())
        .isEqualTo(values);
    assertThat(
            roundTrip(values.stream().map(Lazy::Reference).toList()).stream()
                .map(lazy -> lazy.get())
                .toList())
        .isEqualTo(values);
  }

  @Test
  void getARecordOfTheirOwnWhenPassedToStore() {
    long[] ids = start((Object) null).storeAll(values().toArray());
    assertThat(Arrays.stream(ids).mapToObj(reopen()::getObject).toList()).isEqualTo(values());
  }

  @Test
  void keepTheBitsOfNaN() {
    long bits = 0x7FF8_0000_0000_0123L;
    List<Double> loaded = roundTrip(List.of(Double.NaN, Double.longBitsToDouble(bits)));
    assertThat(Double.doubleToRawLongBits(loaded.get(1))).isEqualTo(bits);
  }

  @Test
  void areSharedWhenRepeated() {
    List<String> loaded = roundTrip(Collections.nCopies(100, "again").stream().toList());
    assertThat(loaded.get(99)).isSameAs(loaded.get(0));
  }

  @Test
  void aLongStringIsStoredOnce() throws IOException {
    start(Collections.nCopies(100, "x".repeat(10_000)).stream().map(Box::new).toList());
    assertThat(logSize()).isBetween(10_000L, 12_000L);
  }
}
