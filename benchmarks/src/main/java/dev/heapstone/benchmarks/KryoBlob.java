package dev.heapstone.benchmarks;

import com.esotericsoftware.kryo.Kryo;
import com.esotericsoftware.kryo.io.Input;
import com.esotericsoftware.kryo.io.Output;
import com.esotericsoftware.kryo.serializers.DefaultSerializers;
import com.esotericsoftware.kryo.util.DefaultInstantiatorStrategy;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.concurrent.FutureTask;
import org.jspecify.annotations.Nullable;
import org.objenesis.strategy.StdInstantiatorStrategy;

/** The whole graph as one file, with references on. It is not synced, and takes no updates. */
final class KryoBlob implements Database {
  /** Kryo recurses, and the forum's cycle leads through most of its objects. */
  private static final long STACK = 1L << 30;

  private final Object root;

  KryoBlob(@Nullable Object given, Path folder) throws Exception {
    FutureTask<Object> task = new FutureTask<>(() -> writeOrRead(given, folder.resolve("blob")));
    new Thread(null, task, "kryo", STACK).start();
    root = task.get();
  }

  private static Object writeOrRead(@Nullable Object given, Path file) throws IOException {
    Kryo kryo = new Kryo();
    kryo.setReferences(true);
    kryo.setRegistrationRequired(false);
    kryo.setInstantiatorStrategy(new DefaultInstantiatorStrategy(new StdInstantiatorStrategy()));
    kryo.register(UUID.class, new DefaultSerializers.UUIDSerializer());
    if (given == null) {
      try (Input in = new Input(Files.newInputStream(file), 1 << 16)) {
        return kryo.readClassAndObject(in);
      }
    }
    try (Output out = new Output(Files.newOutputStream(file), 1 << 16)) {
      kryo.writeClassAndObject(out, given);
    }
    return given;
  }

  @Override
  public Object root() {
    return root;
  }

  /** It would have to write all again, which is left out in its favour. */
  @Override
  public void store(Object changed) {}

  @Override
  public void close() {}
}
