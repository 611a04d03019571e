package dev.heapstone.persistence.internal.handler;

import static java.util.Objects.requireNonNull;

import dev.heapstone.base.internal.reflection.Reflection;
import dev.heapstone.persistence.internal.classes.Refusal;
import dev.heapstone.persistence.internal.format.TypeDefinition;
import dev.heapstone.persistence.internal.format.ValueKind;
import dev.heapstone.persistence.internal.format.Values;
import dev.heapstone.persistence.internal.serial.SerialForm;
import dev.heapstone.persistence.internal.serial.SerialInput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * A class that only Java's serialization can take apart. The record has its {@link SerialForm}, and
 * a column with the objects and classes that are lifted out of it.
 */
final class SerialHandler extends TypeHandler {
  /**
   * The declared types that have held what one instance comes back as. Asking each would be slow.
   */
  private final Set<Class<?>> fitting = ConcurrentHashMap.newKeySet();

  SerialHandler(String name) {
    super(TypeDefinition.ofSerialForm(name), Shape.IMMUTABLE);
  }

  /** Refuses an instance whose {@code writeReplace} leaves something that its place cannot hold. */
  void checkFits(Object instance, Class<?> declared) {
    if (declared == Object.class || fitting.contains(declared)) {
      return;
    }
    Class<?> returning = SerialForm.classOnReturn(instance);
    if (returning != null && !declared.isAssignableFrom(returning)) {
      throw new Refusal(
          instance.getClass(),
          "Its writeReplace makes it come back as a "
              + returning.getTypeName()
              + ", which is no "
              + declared.getTypeName()
              + ". Register a type handler for it or for its owner.");
    }
    fitting.add(declared);
  }

  @Override
  public void write(Object instance, RecordWriter out) {
    SerialForm form = SerialForm.of(instance);
    Values.write(ValueKind.BYTES, form.bytes(), out.bytes());
    out.writeUnsigned(form.lifted().size());
    out.writeColumn(
        form.lifted().toArray(),
        new Slot(form.followers(), !Reflection.isPlatform(instance.getClass())));
  }

  @Override
  public List<@Nullable Object> parts(Object instance) {
    return new ArrayList<>(SerialForm.of(instance).lifted());
  }

  @Override
  public Object create(RecordReader in) throws ReflectiveOperationException {
    byte[] bytes = (byte[]) requireNonNull(in.readReference());
    @Nullable Object[] lifted = in.readColumn(new Object[in.readRowCount()], null);
    Object instance;
    try (SerialInput form = new SerialInput(bytes, lifted)) {
      instance = requireNonNull(form.readObject(), "its serial form is null");
    } catch (IOException e) {
      throw new IllegalStateException("its serial form cannot be read: " + e, e);
    }
    if (!Reflection.isPlatform(instance.getClass())
        && !(instance instanceof Collection<?> || instance instanceof Map<?, ?>)) {
      // A readObject method can make defensive copies, as a constructor can.
      in.mayHoldNewObjects();
    }
    return instance;
  }

  @Override
  public boolean readsParts() {
    return true;
  }

  @Override
  public boolean isRebuilt() {
    return true;
  }

  @Override
  public String stepTo(Object referent, Object instance) {
    return ".(serial form)";
  }
}
