package dev.heapstone.base.internal.reflection;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RecordCodeTest {
  record Empty() {}

  record Mixed(long a, boolean b, float c, double d, String e, Object f, char g) {}

  record Early(double a, float b, Object c) {}

  record WithOtherConstructor(String name) {
    WithOtherConstructor() {
      this("none");
    }
  }

  record Checking(String name) {
    Checking {
      requireNonNull(name);
    }
  }

  record Copying(List<String> names) {
    Copying {
      names = List.copyOf(names);
    }
  }

  record Swapping(String first, String second) {
    Swapping(String first, String second) {
      this.first = second;
      this.second = first;
    }
  }

  @ParameterizedTest
  @ValueSource(classes = {Empty.class, Mixed.class, Early.class, WithOtherConstructor.class})
  void anImplicitConstructorOnlyAssigns(Class<?> type) {
    assertThat(onlyAssigns(type)).isTrue();
  }

  @ParameterizedTest
  @ValueSource(classes = {Checking.class, Copying.class, Swapping.class})
  void anyOtherCodeIsNoticed(Class<?> type) {
    assertThat(onlyAssigns(type)).isFalse();
  }

  private static boolean onlyAssigns(Class<?> type) {
    return RecordCode.onlyAssigns(
        type,
        Stream.of(type.getRecordComponents())
            .map(RecordComponent::getType)
            .toArray(Class<?>[]::new));
  }
}
