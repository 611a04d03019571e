package dev.heapstone.persistence.internal.segments;

import static org.assertj.core.api.Assertions.assertThat;

import dev.heapstone.base.internal.reflection.RecordCode;
import dev.heapstone.persistence.StoredFields;
import dev.heapstone.persistence.internal.lazy.LazyOwner;
import java.lang.reflect.Proxy;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.CRC32C;
import org.junit.jupiter.api.Test;

class SignaturesTest {
  record Key(int number) {}

  private final LazyOwner.Storage findsKey =
      (LazyOwner.Storage)
          Proxy.newProxyInstance(
              getClass().getClassLoader(),
              new Class<?>[] {LazyOwner.Storage.class},
              (proxy, method, arguments) -> Key.class);

  private Signatures restored(String digest) {
    Signatures signatures = new Signatures(OrderDigest::of);
    signatures.restore(
        (StoredFields)
            Proxy.newProxyInstance(
                getClass().getClassLoader(),
                new Class<?>[] {StoredFields.class},
                (proxy, method, arguments) -> Key.class.getName() + ":" + digest));
    return signatures;
  }

  private Set<Class<?>> check(Signatures signatures) {
    return signatures.unchangedClasses(new LazyOwner(findsKey), OrderDigest::ofClassFiles);
  }

  @Test
  void aDigestOfTheFirstReleaseHoldsAndIsReplacedAtTheNextChange() {
    CRC32C former = new CRC32C();
    former.update(
        (Arrays.hashCode(RecordCode.classFile(Key.class)) + "\n").getBytes(StandardCharsets.UTF_8));
    Signatures signatures = restored(Long.toHexString(former.getValue()));
    assertThat(check(signatures)).containsExactly(Key.class);

    signatures.renewAtNextChange(check(signatures));
    assertThat(signatures.renew()).isTrue();
    assertThat(signatures).hasToString(Key.class.getName() + ":" + OrderDigest.of(Key.class));
  }

  @Test
  void anyOtherDigestDoesNot() {
    assertThat(check(restored("1234"))).isNull();
  }
}
