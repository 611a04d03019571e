package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.collect.testing.FeatureSpecificTestSuiteBuilder;
import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.NavigableMapTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.TestStringSortedMapGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import dev.heapstone.persistence.collections.LazyArrayList;
import dev.heapstone.persistence.collections.LazyHashMap;
import dev.heapstone.persistence.collections.LazyHashSet;
import dev.heapstone.persistence.collections.LazySegmentUnloader;
import dev.heapstone.persistence.collections.LazyTreeMap;
import dev.heapstone.persistence.internal.graph.ObjectGraph;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.Collection;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.ListIterator;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.stream.Stream;
import junit.framework.TestResult;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs guava-testlib's suites on the lazy collections. */
class LazySuitesTest {
  private static final LazySegmentUnloader KEEP_NONE = LazySegmentUnloader.Default(0);

  private static final List<Feature<?>> COMMON =
      List.of(
          CollectionSize.ANY,
          CollectionFeature.SUPPORTS_ITERATOR_REMOVE,
          CollectionFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION);

  enum Use {
    NEVER_STORED,
    /**
     * Loaded by another graph, then stored and unloaded after each call, also of a view or an
     * iterator.
     */
    UNLOADED;

    <T> T of(Class<? super T> type, T collection) {
      if (this == NEVER_STORED) {
        return collection;
      }
      Memory memory = new Memory();
      memory.graph().storeRoot(() -> collection);
      ObjectGraph graph = memory.graph();
      Object loaded = graph.loadRoot(null);
      return after(type, loaded, () -> graph.storeRoot(() -> loaded));
    }
  }

  /** Forwards to a target and to the views that it gives, and takes a step after each call. */
  @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
  private static <T> T after(Class<?> type, Object target, Runnable step) {
    return (T)
        Proxy.newProxyInstance(
            LazySuitesTest.class.getClassLoader(),
            new Class<?>[] {type},
            (proxy, method, arguments) -> {
              Object result;
              try {
                result =
                    method.invoke(
                        target,
                        arguments != null && arguments[0] == proxy
                            ? new Object[] {target}
                            : arguments);
              } catch (InvocationTargetException e) {
                throw e.getCause();
              } finally {
                step.run();
              }
              return Stream.of(
                      NavigableMap.class,
                      NavigableSet.class,
                      List.class,
                      Set.class,
                      Collection.class,
                      ListIterator.class,
                      Iterator.class,
                      Map.Entry.class)
                  .filter(view -> view.isInstance(result))
                  .findFirst()
                  .map(view -> LazySuitesTest.<Object>after(view, result, step))
                  .orElse(result);
            });
  }

  static Stream<Arguments> suites() {
    return Stream.concat(
        Stream.of(Use.values()).flatMap(use -> Stream.of(list(use), set(use), hashMap(use))),
        Stream.of(treeMap(Use.NEVER_STORED)));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("suites")
  void passes(String name, FeatureSpecificTestSuiteBuilder<?, ?> builder) {
    TestResult result = new TestResult();

    builder.named(name).withFeatures(COMMON).createTestSuite().run(result);

    assertThat(Collections.list(result.errors())).isEmpty();
    assertThat(Collections.list(result.failures())).isEmpty();
    assertThat(result.runCount()).isGreaterThan(200);
  }

  /** Its many views make this most of the work. */
  @Tag("long")
  @Test
  void anUnloadedTreeMapPasses() {
    Object[] suite = treeMap(Use.UNLOADED).get();
    passes((String) suite[0], (FeatureSpecificTestSuiteBuilder<?, ?>) suite[1]);
  }

  private static Arguments list(Use use) {
    return arguments(
        "list " + use,
        ListTestSuiteBuilder.using(
                new TestStringListGenerator() {
                  @Override
                  protected List<String> create(String[] elements) {
                    List<String> list = new LazyArrayList<>(2, KEEP_NONE);
                    Collections.addAll(list, elements);
                    return use.of(List.class, list);
                  }
                })
            .withFeatures(ListFeature.GENERAL_PURPOSE, CollectionFeature.ALLOWS_NULL_VALUES));
  }

  private static Arguments set(Use use) {
    return arguments(
        "set " + use,
        SetTestSuiteBuilder.using(
                new TestStringSetGenerator() {
                  @Override
                  protected Set<String> create(String[] elements) {
                    Set<String> set = new LazyHashSet<>(2, KEEP_NONE);
                    Collections.addAll(set, elements);
                    return use.of(Set.class, set);
                  }
                })
            .withFeatures(CollectionFeature.GENERAL_PURPOSE, CollectionFeature.ALLOWS_NULL_VALUES));
  }

  private static Arguments hashMap(Use use) {
    return arguments(
        "hash map " + use,
        MapTestSuiteBuilder.using(
                new TestStringMapGenerator() {
                  @Override
                  protected Map<String, String> create(Map.Entry<String, String>[] entries) {
                    return use.of(
                        Map.class, filled(new LazyHashMap<String, String>(2, KEEP_NONE), entries));
                  }
                })
            .withFeatures(
                MapFeature.GENERAL_PURPOSE,
                MapFeature.ALLOWS_NULL_KEYS,
                MapFeature.ALLOWS_NULL_VALUES,
                MapFeature.ALLOWS_ANY_NULL_QUERIES,
                MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION));
  }

  private static Arguments treeMap(Use use) {
    return arguments(
        "tree map " + use,
        NavigableMapTestSuiteBuilder.using(
                new TestStringSortedMapGenerator() {
                  @Override
                  protected NavigableMap<String, String> create(
                      Map.Entry<String, String>[] entries) {
                    return use.<NavigableMap<String, String>>of(
                        NavigableMap.class,
                        filled(new LazyTreeMap<String, String>(2, KEEP_NONE), entries));
                  }
                })
            .withFeatures(
                MapFeature.GENERAL_PURPOSE,
                MapFeature.ALLOWS_NULL_VALUES,
                CollectionFeature.KNOWN_ORDER,
                MapFeature.FAILS_FAST_ON_CONCURRENT_MODIFICATION));
  }

  private static <M extends Map<String, String>> M filled(
      M map, Map.Entry<String, String>[] entries) {
    Stream.of(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    return map;
  }
}
