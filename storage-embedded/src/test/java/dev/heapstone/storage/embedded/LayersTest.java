package dev.heapstone.storage.embedded;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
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

  /** What is public stays for ever, so each addition must show in a diff. */
  @Test
  void thePublicSurfaceIsTheCommittedList() throws IOException {
    List<String> surface =
        CORE.stream()
            .filter(LayersTest::isApi)
            .flatMap(
                type ->
                    Stream.concat(
                        Stream.of(type.reflect().toGenericString()),
                        type.getMembers().stream()
                            .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC))
                            .map(JavaMember::getFullName)))
            .map(
                line ->
                    line.replaceAll(
                        "(dev\\.heapstone|java)\\.([a-z]+\\.)+(?=[A-Z]\\w*(\\$\\w+)?[,)\\[])", ""))
            .distinct()
            .sorted()
            .toList();
    Files.write(Path.of("target/api.txt"), surface);
    assertThat(surface)
        .as("if this is meant, copy target/api.txt over api.txt")
        .isEqualTo(Files.readAllLines(Path.of("api.txt")));
  }

  private static boolean isApi(JavaClass type) {
    return !type.getPackageName().contains(".internal")
        && type.getModifiers().contains(JavaModifier.PUBLIC);
  }
}
