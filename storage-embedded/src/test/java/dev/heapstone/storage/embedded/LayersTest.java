package dev.heapstone.storage.embedded;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.Dependency;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceRule;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.heapstone");

  /** A dependency of one package on another. The names leave out {@code dev.heapstone}. */
  private record Edge(String from, String to) {
    static Edge of(Dependency dependency) {
      return new Edge(nameOf(dependency.getOriginClass()), nameOf(dependency.getTargetClass()));
    }

    private static String nameOf(JavaClass type) {
      return type.getPackageName().replace("dev.heapstone.", "");
    }
  }

  /**
   * The edges that close a cycle through an API package. Most lead from a factory method to its
   * implementation. Take one off the list when it is cut, and add none.
   */
  private static final Set<Edge> BACK_EDGES =
      Set.of(
          new Edge("base", "base.internal.views"),
          new Edge("persistence", "persistence.internal.changes"),
          new Edge("persistence", "persistence.internal.graph"),
          new Edge("persistence", "persistence.internal.lazy"),
          new Edge("persistence", "persistence.internal.recipes"),
          new Edge("persistence.internal.handler", "persistence.collections"),
          new Edge("storage", "storage.internal.csv"),
          new Edge("storage", "storage.internal.exchange"),
          new Edge("storage", "storage.internal.transfer"));

  @Test
  void packagesFormNoCycleButThroughTheListedEdges() {
    SliceRule rule = slices().matching("dev.heapstone.(**)").should().beFreeOfCycles();
    for (Edge edge : BACK_EDGES) {
      rule =
          rule.ignoreDependency(
              resideInAPackage("dev.heapstone." + edge.from()),
              resideInAPackage("dev.heapstone." + edge.to()));
    }
    rule.check(CORE);
  }

  @Test
  void eachListedEdgeStillExists() {
    Stream<Dependency> all =
        CORE.stream().flatMap(type -> type.getDirectDependenciesFromSelf().stream());
    assertThat(all.map(Edge::of).distinct()).containsAll(BACK_EDGES);
  }

  @Test
  void onlyTheDiskPackageAndTheReaderOfPeoplesTextTouchFiles() {
    noClasses()
        .that()
        .resideOutsideOfPackages("..storage.internal.disk", "..base.internal.text")
        .should()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(io\\.(RandomAccessFile|File(In|Out)putStream)|nio\\.file\\.Files|nio\\.channels\\..*)")
        .check(CORE);
  }

  @Test
  void noClockThatCanJumpDecidesAnythingInTheStorage() {
    noClasses()
        .that()
        .resideInAPackage("..storage.internal..")
        .should()
        .callMethod(System.class, "currentTimeMillis")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching(
            "java\\.(util\\.Date|time\\.(?!Duration).*|nio\\.file\\.attribute\\.FileTime)")
        .check(CORE);
  }

  @Test
  void theStorageKnowsRecordsAndNoObjects() {
    noClasses()
        .that()
        .resideInAPackage("..storage.internal..")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "..handler",
            "..classes",
            "..recipes",
            "..serial",
            "..loading",
            "..storing",
            "..registry",
            "..reflection",
            "java.lang.reflect")
        .check(CORE);
  }
}
