package dev.heapstone.cache.internal;

import java.time.InstantSource;
import java.util.function.Supplier;
import javax.cache.expiry.Duration;
import javax.cache.expiry.ExpiryPolicy;
import org.jspecify.annotations.Nullable;

/** Asks the expiry policy. One that throws or says null leaves things as they are. */
record Lifetimes(ExpiryPolicy policy, InstantSource clock) {
  long created() {
    return ask(policy::getExpiryForCreation, Node.NEVER);
  }

  long updated(long present) {
    return ask(policy::getExpiryForUpdate, present);
  }

  long accessed(long present) {
    return ask(policy::getExpiryForAccess, present);
  }

  boolean isOver(long expiry) {
    return expiry <= clock.millis();
  }

  private long ask(Supplier<@Nullable Duration> question, long otherwise) {
    Duration life;
    try {
      life = question.get();
    } catch (RuntimeException e) {
      Plumbing.log().warn("An expiry policy has failed", e);
      return otherwise;
    }
    if (life == null || life.isEternal()) {
      return life == null ? otherwise : Node.NEVER;
    }
    long now = clock.millis();
    return now + Math.min(Node.NEVER - now, life.getTimeUnit().toMillis(life.getDurationAmount()));
  }
}
