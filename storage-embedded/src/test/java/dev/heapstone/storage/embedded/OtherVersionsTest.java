package dev.heapstone.storage.embedded;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.heapstone.persistence.ClassLoaderProvider;
import dev.heapstone.persistence.Lazy;
import java.lang.module.ModuleFinder;
import java.lang.ref.WeakReference;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.junit.jupiter.api.Test;

/** Classes in class loaders and modules of their own. */
class OtherVersionsTest extends CompilingTestBase {

  @Test
  void aClosedPackageIsRefusedWithTheLineToAdd() throws Exception {
    Path classes =
        compile(
            "module-info",
            "module app { exports data; }",
            "Root",
            "package data; public class Root { private int count; }");
    var modules =
        ModuleLayer.boot()
            .configuration()
            .resolve(ModuleFinder.of(classes), ModuleFinder.of(), Set.of("app"));
    ClassLoader loader =
        ModuleLayer.boot()
            .defineModulesWithOneLoader(modules, getClass().getClassLoader())
            .findLoader("app");
    Object root = loader.loadClass("data.Root").getConstructor().newInstance();
    assertThatThrownBy(() -> start(root))
        .hasMessageContaining("add \"opens data to dev.heapstone.base;\" to module app");
  }

  private static final String MODEL =
      "public class Root { public Lazy<Part> part = Lazy.Reference(new Part(new"
          + " EnumMap<>(Map.of(Size.S, new Problem())))); } record Part(Map<Size, Problem> map) {}"
          + " enum Size { S } class Problem extends Exception { Problem() { setStackTrace(new"
          + " StackTraceElement[0]); } }";

  @Test
  void aModelThatIsReplacedFiftyTimesIsReadFromAPoolAndLeavesNoLoaderBehind() throws Exception {
    Path classes = compileRoot(MODEL);
    ExecutorService pool = Executors.newSingleThreadExecutor();
    List<WeakReference<ClassLoader>> loaders = new ArrayList<>();
    try {
      for (int i = 0; i < 50; i++) {
        loaders.add(useOnce(classes, pool));
      }
      loaders.forEach(StorageTestBase::awaitCollection);
    } finally {
      pool.shutdown();
    }
  }

  private WeakReference<ClassLoader> useOnce(Path classes, ExecutorService pool) throws Exception {
    try (URLClassLoader loader = loaderOf(classes);
        var storage =
            EmbeddedStorage.start(
                loader.loadClass("Root").getConstructor().newInstance(), folder())) {
      Object root = storage.root();
      Lazy<?> part = (Lazy<?>) root.getClass().getField("part").get(root);
      assertThat(pool.submit(() -> part.get().getClass().getClassLoader()).get()).isSameAs(loader);
      storage.createEagerStorer().store(root);
      return new WeakReference<>(loader);
    }
  }

  @Test
  void withoutARootClassesComeFromTheProviderOrTheContextLoader() throws Exception {
    try (URLClassLoader loader = loaderOf(compileRoot(MODEL))) {
      start(loader.loadClass("Root").getConstructor().newInstance()).shutdown();
      assertThatThrownBy(this::reopen)
          .hasMessageContainingAll("the class Root is not found", "class loader provider");

      var foundation =
          EmbeddedStorage.Foundation(folder())
              .onConnectionFoundation(
                  connection -> connection.setClassLoaderProvider(ClassLoaderProvider.New(loader)));
      assertThat(start(foundation).<Object>root()).isInstanceOf(loader.loadClass("Root"));

      inThread(
              () -> {
                Thread.currentThread().setContextClassLoader(loader);
                assertThat(reopen().root().getClass().getClassLoader()).isSameAs(loader);
              })
          .join();
    }
  }
}
