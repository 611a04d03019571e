package dev.heapstone.base;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

@SuppressWarnings("unused") // the members are found by reflection
class XReflectTest {
  interface Wide {}

  interface Narrow extends Wide {}

  abstract static class Parent implements Wide {
    private static final int LIMIT = 3;
    protected transient String cache;

    abstract void inherited();
  }

  static final class Child extends Parent implements Narrow, Wide {
    long first;
    public Object second;

    @Override
    void inherited() {}
  }

  enum Mood {
    PLAIN,
    BODIED {}
  }

  @Test
  void membersAreVisitedUpwardsToTheBound() {
    assertThat(XReflect.iterateDeclaredFieldsUpwards(Child.class, new BulkList<Field>()))
        .extracting(XReflect::toFieldName)
        .containsExactly("second", "first", "cache", "LIMIT");
    assertThat(
            XReflect.iterateDeclaredFieldsUpwards(Child.class, Parent.class, new BulkList<Field>()))
        .hasSize(2);
    assertThat(XReflect.iterateAllClassMethods(Child.class, new BulkList<Method>()))
        .map(method -> XReflect.isAbstract(method))
        .containsExactly(false, true);
    assertThat(XReflect.getClassHierarchyInterfaces(Child.class))
        .containsExactly(Narrow.class, Wide.class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> XReflect.iterateAllClassMethods(Child.class, String.class, method -> {}))
        .withMessageStartingWith("java.lang.String is no superclass of");
  }

  static Stream<Arguments> fieldTests() {
    return Stream.of(
        passes(XReflect::isStaticFinal, "LIMIT"),
        passes(XReflect::isInstanceField, "second first cache"),
        passes(XReflect::isNotTransient, "second first LIMIT"),
        passes(XReflect::isReference, "second cache"),
        passes(XReflect::isPrivate, "LIMIT"),
        passes(XReflect::isProtected, "cache"),
        passes(XReflect::isPublic, "second"),
        passes(XReflect::isDefaultVisible, "first"),
        passes(XReflect::isSynthetic, ""));
  }

  private static Arguments passes(Predicate<Field> test, String names) {
    return arguments(names, test);
  }

  @ParameterizedTest(name = "{index}: {0}")
  @MethodSource("fieldTests")
  void fieldsAreToldApart(String names, Predicate<Field> test) {
    List<Field> fields =
        XReflect.iterateDeclaredFieldsUpwards(Child.class, new BulkList<Field>()).old();
    assertThat(String.join(" ", fields.stream().filter(test).map(Field::getName).toList()))
        .isEqualTo(names);
  }

  @Test
  void aPrivateFieldIsReadOnceItIsAccessible() {
    Field limit = XReflect.tryGetDeclaredField(Parent.class, "LIMIT");

    assertThatThrownBy(() -> XReflect.getFieldValue(limit, null))
        .hasMessageContaining("Parent#LIMIT is not accessible");
    assertThat(XReflect.getFieldValue(XReflect.setAccessible(limit), null)).isEqualTo(3);
    assertThat(XReflect.tryGetDeclaredField(Child.class, "LIMIT")).isNull();
  }

  @Test
  void aFieldIdentifierIsTakenApartAgain() {
    String identifier = XReflect.toFullQualifiedFieldName(Child.class, "first");

    assertThat(XReflect.getFieldIdentifierClassName(identifier)).isEqualTo(Child.class.getName());
    assertThat(XReflect.getFieldIdentifierFieldName(identifier)).isEqualTo("first");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> XReflect.getFieldIdentifierFieldName("first"));
  }

  @Test
  void aConstantsBodyCountsAsItsEnum() {
    Class<? extends Mood> body = XReflect.getClass(Mood.BODIED);
    List<Class<?>> types = List.of(Mood.class, body, String.class);

    assertThat(types).map(XReflect::isEnum).containsExactly(true, true, false);
    assertThat(types).map(XReflect::isDeclaredEnum).containsExactly(true, false, false);
    assertThat(types).map(XReflect::isSubEnum).containsExactly(false, true, false);
    assertThat(XReflect.getDeclaredEnumClass(body)).isEqualTo(Mood.class);
    assertThat(XReflect.resolveEnumConstantInstance(body, 0)).isEqualTo(Mood.PLAIN);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> XReflect.resolveEnumConstantInstanceTyped(Mood.class, 2))
        .withMessageEndingWith("Mood has no constant 2");
  }

  @Test
  void namesResolveToPrimitivesAndClasses() throws ClassNotFoundException {
    assertThat(XReflect.resolveType("int")).isEqualTo(int.class);
    assertThat(XReflect.iterativeResolveType("gone.Type", Child.class.getName()))
        .isEqualTo(Child.class);
    assertThat(XReflect.tryResolveType("gone.Type")).isNull();
    assertThat(XReflect.isPrimitiveTypeName("Integer")).isFalse();
    assertThatThrownBy(() -> XReflect.iterativeResolveType("gone.Type"))
        .isInstanceOf(ClassNotFoundException.class)
        .hasMessageContaining("gone.Type");
  }

  @Test
  void classesAndInterfacesAreToldApart() {
    List<Class<?>> types = List.of(Wide.class, Narrow.class, Parent.class, Child.class, Map.class);

    assertThat(types)
        .filteredOn(type -> XReflect.isInterfaceOfType(type, Wide.class))
        .isEqualTo(types.subList(0, 2));
    assertThat(types)
        .filteredOn(type -> XReflect.implementsInterface(type, Wide.class))
        .isEqualTo(types.subList(0, 4));
    assertThat(types)
        .filteredOn(type -> XReflect.isOfClassType(type, Parent.class))
        .isEqualTo(types.subList(2, 4));
    assertThat(types)
        .filteredOn(type -> XReflect.isSubClassOf(type, Parent.class))
        .containsExactly(Child.class);
    assertThat(types).filteredOn(XReflect::isJavaUtilCollectionType).containsExactly(Map.class);
    assertThat(XReflect.validateArrayType(int[].class)).isEqualTo(int[].class);
    assertThatIllegalArgumentException()
        .isThrownBy(() -> XReflect.validateInterfaceType(int[].class))
        .withMessage("Expected an interface, but found int[]");
  }
}
