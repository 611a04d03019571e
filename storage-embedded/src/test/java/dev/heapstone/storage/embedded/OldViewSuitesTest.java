package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import dev.heapstone.base.ArrayAccessor;
import dev.heapstone.base.BulkList;
import dev.heapstone.base.OpenAdressingMiniSet;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import junit.framework.TestResult;
import junit.framework.TestSuite;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs guava-testlib's suites on what {@code old()} returns. */
class OldViewSuitesTest {
  private static final Feature<?> NULLS = CollectionFeature.ALLOWS_NULL_VALUES;

  static Stream<TestSuite> suites() {
    return Stream.of(
        list("BulkList", all -> BulkList.New(all).old(), ListFeature.GENERAL_PURPOSE),
        list(
            "ArrayAccessor",
            all -> new ArrayAccessor<>(all.clone()).old(),
            ListFeature.SUPPORTS_SET),
        list(
            "view",
            all -> BulkList.New(all).prependAll("before").view(1, all.length + 1L).old(),
            NULLS),
        SetTestSuiteBuilder.using(
                new TestStringSetGenerator() {
                  @Override
                  protected Set<String> create(String[] all) {
                    return OpenAdressingMiniSet.New(BulkList.New(all)).old();
                  }
                })
            .named("OpenAdressingMiniSet")
            .withFeatures(CollectionSize.ANY, NULLS, CollectionFeature.GENERAL_PURPOSE)
            .createTestSuite());
  }

  private static TestSuite list(
      String name, Function<String[], List<String>> maker, Feature<?> feature) {
    return ListTestSuiteBuilder.using(
            new TestStringListGenerator() {
              @Override
              protected List<String> create(String[] all) {
                return maker.apply(all);
              }
            })
        .named(name)
        .withFeatures(CollectionSize.ANY, NULLS, feature)
        .createTestSuite();
  }

  @ParameterizedTest
  @MethodSource("suites")
  void itKeepsTheContract(TestSuite suite) {
    TestResult result = new TestResult();
    suite.run(result);

    assertThat(result.runCount()).isGreaterThan(100);
    assertThat(Collections.list(result.failures())).isEmpty();
    assertThat(Collections.list(result.errors())).isEmpty();
  }
}
