package dev.heapstone.persistence.internal.classes;

import dev.heapstone.base.XReflect;
import dev.heapstone.base.internal.reflection.Reflection;
import java.io.Externalizable;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Reader;
import java.io.Serializable;
import java.io.Writer;
import java.lang.invoke.SerializedLambda;
import java.lang.reflect.AccessibleObject;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Proxy;
import java.net.DatagramSocket;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Collection;
import java.util.Enumeration;
import java.util.EventObject;
import java.util.Iterator;
import java.util.Map;
import java.util.Spliterator;
import java.util.Timer;
import java.util.concurrent.Executor;
import java.util.concurrent.Future;

/** The classes that would not come back working, each with what to do instead. */
public final class Refusals {
  private static final String RUNNING =
      "Mark the field transient, and make it again after loading: it belongs to this run of the"
          + " program.";

  public static final String VIEW =
      "It is a live view of a collection, and the link would be lost. Store a copy, such as new"
          + " ArrayList<>(view), or the collection behind it.";

  private static final String JSON =
      "Its serial form is text, which would turn a BigDecimal into a double. Store the text, or"
          + " register a type handler.";

  private static final String OTHER_ENGINE =
      "It belongs to another engine, whose files or classes would still be needed. Use Heapstone's"
          + " or the JDK's class, or register a type handler to move the content over.";

  /** Libraries' classes that nothing tells from harmless ones, by the start of their names. */
  private static final Map<String, String> LOSSY =
      Map.of(
          "com.fasterxml.jackson.databind.node.",
          JSON,
          "tools.jackson.databind.node.",
          JSON,
          "org.eclipse.serializer.reference.",
          OTHER_ENGINE,
          "org.eclipse.serializer.collections.",
          OTHER_ENGINE,
          "one.microstream.reference.",
          OTHER_ENGINE,
          "one.microstream.collections.",
          OTHER_ENGINE,
          "com.google.common.cache.LocalCache",
          "A cache would come back empty. Mark the field transient, or store a copy of its"
              + " asMap().",
          "com.google.common.graph.DirectedGraphConnections",
          "It tells an edge's direction by a constant that would come back as a copy. Register a"
              + " type handler for the graph.");

  private Refusals() {}

  public static void checkHasLastingName(Class<?> type) {
    Class<?> element = type;
    while (element.isArray()) {
      element = element.componentType();
    }
    if (element.isHidden() || Proxy.isProxyClass(element) || element == SerializedLambda.class) {
      throw new Refusal(
          type,
          "Lambdas and proxies have no class that another JVM can find. Write a named class,"
              + " register the object as a constant, or mark the field transient.");
    }
  }

  public static void checkIsData(Class<?> type) {
    if (isAny(
            type,
            Thread.class,
            ClassLoader.class,
            InputStream.class,
            OutputStream.class,
            Reader.class,
            Writer.class,
            Socket.class,
            ServerSocket.class,
            DatagramSocket.class)
        || (Reflection.isPlatform(type)
            && isAny(
                type,
                AutoCloseable.class,
                Executor.class,
                Future.class,
                ThreadLocal.class,
                Timer.class,
                Process.class))) {
      throw new Refusal(type, RUNNING);
    }
    for (Map.Entry<String, String> lossy : LOSSY.entrySet()) {
      if (type.getName().startsWith(lossy.getKey())) {
        throw new Refusal(type, lossy.getValue());
      }
    }
    if (EventObject.class.isAssignableFrom(type)) {
      throw new Refusal(
          type,
          "An event does not keep its source. Store what it says, or register a type handler.");
    }
  }

  public static void checkHasSerialForm(Class<?> type) throws ReflectiveOperationException {
    if (Reflection.isPlatform(type) && !Serializable.class.isAssignableFrom(type)) {
      if (isAny(type, Iterator.class, Enumeration.class, Spliterator.class)) {
        throw new Refusal(
            type,
            "It is an iterator. Store its collection and a position, or mark the field transient.");
      }
      throw new Refusal(
          type,
          isAny(type, Collection.class, Map.class)
              ? VIEW
              : isAny(type, Map.Entry.class)
                  ? "It is a live entry of a map. Store Map.entry(key, value)."
                  : "The JDK does not give its state away. Mark the field transient, or register a"
                      + " type handler.");
    }
    for (Field field : Reflection.instanceFields(type)) {
      Class<?> owner = field.getDeclaringClass();
      if (!Serializable.class.isAssignableFrom(owner)
          && !Externalizable.class.isAssignableFrom(type)
          && !Reflection.isPlatform(type)
          && !XReflect.isTransient(field)
          && !SerialClasses.controlsItsForm(type, owner)) {
        throw new Refusal(
            type,
            "It inherits state from "
                + owner.getName()
                + ", which is not serializable. Register a type handler, or mark the field"
                + " transient.");
      }
    }
    if (!Reflection.isPlatform(type) && !SerialClasses.canBeRead(type)) {
      throw new Refusal(
          type,
          "It lacks what deserialization needs: to be Serializable, with the constructor that goes"
              + " with that. Add it, or register a type handler.");
    }
  }

  /** Its fields would hold a copy of what its outer object writes by itself. */
  public static void checkIsNoViewOfSerialForm(Class<?> type) {
    for (Field field : Reflection.instanceFields(type)) {
      if (field.isSynthetic()
          && isAny(type, Collection.class, Map.class, Iterator.class)
          && Containers.isContainer(field.getType())
          && !Reflection.isPlatform(field.getType())
          && Serializable.class.isAssignableFrom(field.getType())
          && Reflection.instanceFields(field.getType()).stream()
              .anyMatch(
                  state ->
                      XReflect.isTransient(state)
                          && Containers.isContainer(state.getType())
                          && state.getDeclaringClass() == field.getType())) {
        throw new Refusal(type, VIEW);
      }
    }
  }

  private static boolean isAny(Class<?> type, Class<?>... supertypes) {
    for (Class<?> supertype : supertypes) {
      if (supertype.isAssignableFrom(type)) {
        return true;
      }
    }
    return false;
  }

  /** Makes a member of a class usable, or refuses the class. */
  public static <M extends AccessibleObject & Member> void open(M member, Class<?> type) {
    if (!Reflection.open(member)) {
      Class<?> owner = member.getDeclaringClass();
      throw new Refusal(
          type,
          "Its package is closed: add \"opens "
              + owner.getPackageName()
              + " to dev.heapstone.base;\" to "
              + owner.getModule()
              + ".");
    }
  }
}
