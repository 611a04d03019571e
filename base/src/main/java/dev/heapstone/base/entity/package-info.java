/**
 * Layered entities: an identity that stays, immutable states that are swapped, and layers that keep
 * versions or log. The codegen module writes the classes for each interface.
 *
 * <p>Instances are stored as plain objects, so the names of these classes and of their fields are
 * part of the file format.
 */
@NullMarked
package dev.heapstone.base.entity;

import org.jspecify.annotations.NullMarked;
