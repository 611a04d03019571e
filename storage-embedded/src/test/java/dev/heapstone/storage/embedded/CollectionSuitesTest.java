package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import com.google.common.collect.testing.FeatureSpecificTestSuiteBuilder;
import com.google.common.collect.testing.ListTestSuiteBuilder;
import com.google.common.collect.testing.MapTestSuiteBuilder;
import com.google.common.collect.testing.QueueTestSuiteBuilder;
import com.google.common.collect.testing.SetTestSuiteBuilder;
import com.google.common.collect.testing.TestStringListGenerator;
import com.google.common.collect.testing.TestStringMapGenerator;
import com.google.common.collect.testing.TestStringQueueGenerator;
import com.google.common.collect.testing.TestStringSetGenerator;
import com.google.common.collect.testing.features.CollectionFeature;
import com.google.common.collect.testing.features.CollectionSize;
import com.google.common.collect.testing.features.Feature;
import com.google.common.collect.testing.features.ListFeature;
import com.google.common.collect.testing.features.MapFeature;
import com.google.common.collect.testing.testers.CollectionAddAllTester;
import com.google.common.collect.testing.testers.CollectionAddTester;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.LinkedList;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentSkipListSet;
import java.util.concurrent.LinkedBlockingDeque;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import junit.framework.TestResult;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Runs guava-testlib's suites on collections that were stored and loaded. */
@SuppressWarnings({"JdkObsolete", "serial"})
class CollectionSuitesTest {
  static final class OwnList extends ArrayList<String> {}

  static final class OwnMap extends LinkedHashMap<String, String> {}

  private static final Feature<?> ORDER = CollectionFeature.KNOWN_ORDER;
  private static final Feature<?> NULLS = CollectionFeature.ALLOWS_NULL_VALUES;
  private static final Feature<?> LIST = ListFeature.GENERAL_PURPOSE;
  private static final Feature<?> MUTABLE = CollectionFeature.GENERAL_PURPOSE;
  private static final Feature<?> MAP = MapFeature.GENERAL_PURPOSE;
  private static final Feature<?> REMOVING = CollectionFeature.SUPPORTS_ITERATOR_REMOVE;

  @SuppressWarnings("unchecked")
  private static <T> T reloaded(T collection) {
    Memory memory = new Memory();
    memory.graph().storeRoot(() -> collection);
    return (T) memory.graph().loadRoot(null);
  }

  static Stream<Arguments> suites() {
    return Stream.of(
        list("ArrayList", ArrayList::new, LIST, NULLS),
        list("LinkedList", LinkedList::new, LIST, NULLS),
        list("subclass of ArrayList", all -> filled(new OwnList(), all), LIST, NULLS),
        list(
            "synchronizedList",
            all -> Collections.synchronizedList(new ArrayList<>(all)),
            LIST,
            NULLS),
        list("unmodifiableList", all -> Collections.unmodifiableList(new ArrayList<>(all)), NULLS),
        list(
            "Arrays.asList",
            all -> Arrays.asList(all.toArray(String[]::new)),
            ListFeature.SUPPORTS_SET,
            NULLS),
        list("List.of", List::copyOf),
        list("ImmutableList", com.google.common.collect.ImmutableList::copyOf),
        set("HashSet", HashSet::new, MUTABLE, NULLS),
        set("LinkedHashSet", LinkedHashSet::new, MUTABLE, NULLS, ORDER),
        set("TreeSet", TreeSet::new, MUTABLE),
        set("ConcurrentSkipListSet", ConcurrentSkipListSet::new, MUTABLE),
        set("newKeySet", all -> filled(ConcurrentHashMap.newKeySet(), all), MUTABLE),
        queue("ArrayDeque", ArrayDeque::new, MUTABLE, ORDER),
        queue("PriorityQueue", PriorityQueue::new, MUTABLE),
        queue(
            "ArrayBlockingQueue", all -> new ArrayBlockingQueue<>(100, true, all), MUTABLE, ORDER),
        queue("LinkedBlockingDeque", LinkedBlockingDeque::new, MUTABLE, ORDER),
        map(
            "HashMap",
            HashMap::new,
            MAP,
            REMOVING,
            MapFeature.ALLOWS_NULL_KEYS,
            MapFeature.ALLOWS_NULL_VALUES,
            MapFeature.ALLOWS_ANY_NULL_QUERIES),
        map(
            "subclass of LinkedHashMap",
            OwnMap::new,
            MAP,
            REMOVING,
            ORDER,
            MapFeature.ALLOWS_NULL_KEYS,
            MapFeature.ALLOWS_NULL_VALUES,
            MapFeature.ALLOWS_ANY_NULL_QUERIES),
        map("TreeMap", TreeMap::new, MAP, REMOVING, MapFeature.ALLOWS_NULL_VALUES),
        suite(
            "ConcurrentHashMap",
            new Feature<?>[] {MAP, REMOVING},
            maps(ConcurrentHashMap::new)
                // The suites expect no entry set to allow additions, but that of this JDK class
                // does.
                .suppressing(
                    CollectionAddTester.getAddUnsupportedNotPresentMethod(),
                    CollectionAddAllTester.getAddAllUnsupportedNonePresentMethod(),
                    CollectionAddAllTester.getAddAllUnsupportedSomePresentMethod())));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("suites")
  void passes(String name, junit.framework.Test suite) {
    TestResult result = new TestResult();
    suite.run(result);

    assertThat(Collections.list(result.errors())).isEmpty();
    assertThat(Collections.list(result.failures())).isEmpty();
    assertThat(result.runCount()).isGreaterThan(100);
  }

  private static <C extends Collection<String>> C filled(C collection, List<String> elements) {
    collection.addAll(elements);
    return collection;
  }

  private static Arguments list(
      String name, Function<List<String>, List<String>> maker, Feature<?>... features) {
    return suite(
        name,
        features,
        ListTestSuiteBuilder.using(
            new TestStringListGenerator() {
              @Override
              protected List<String> create(String[] elements) {
                return reloaded(maker.apply(Arrays.asList(elements)));
              }
            }));
  }

  private static Arguments set(
      String name, Function<List<String>, Set<String>> maker, Feature<?>... features) {
    return suite(
        name,
        features,
        SetTestSuiteBuilder.using(
            new TestStringSetGenerator() {
              @Override
              protected Set<String> create(String[] elements) {
                return reloaded(maker.apply(Arrays.asList(elements)));
              }
            }));
  }

  private static Arguments queue(
      String name, Function<List<String>, Queue<String>> maker, Feature<?>... features) {
    return suite(
        name,
        features,
        QueueTestSuiteBuilder.using(
            new TestStringQueueGenerator() {
              @Override
              protected Queue<String> create(String[] elements) {
                return reloaded(maker.apply(Arrays.asList(elements)));
              }
            }));
  }

  private static Arguments map(
      String name, Supplier<Map<String, String>> empty, Feature<?>... features) {
    return suite(name, features, maps(empty));
  }

  private static MapTestSuiteBuilder<String, String> maps(Supplier<Map<String, String>> empty) {
    return MapTestSuiteBuilder.using(
        new TestStringMapGenerator() {
          @Override
          protected Map<String, String> create(Map.Entry<String, String>[] entries) {
            Map<String, String> map = empty.get();
            Stream.of(entries).forEach(entry -> map.put(entry.getKey(), entry.getValue()));
            return reloaded(map);
          }
        });
  }

  private static Arguments suite(
      String name, Feature<?>[] features, FeatureSpecificTestSuiteBuilder<?, ?> builder) {
    return arguments(
        name,
        builder
            .named(name)
            .withFeatures(features)
            .withFeatures(CollectionSize.ANY)
            .createTestSuite());
  }
}
