package dev.heapstone.storage.embedded;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import org.junit.jupiter.api.Test;

class LayersTest {
  private static final JavaClasses CORE =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("dev.heapstone");

  @Test
  void internalPackagesFormNoCycle() {
    slices().matching("dev.heapstone.(*).internal.(*)").should().beFreeOfCycles().check(CORE);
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
