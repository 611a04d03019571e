package dev.heapstone.persistence.internal.segments;

import static java.util.Objects.requireNonNull;

import dev.heapstone.persistence.Lazy;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The next version of a {@link SegmentTree}, while it is being built. Edits go to copies of the
 * segments that they touch. So whatever fails here, the tree is as it was until it takes the
 * result.
 */
final class TreeCopy {
  private static final int BRANCH_SIZE = 64;

  /** Changes one row of a leaf. */
  interface Edit {
    void apply(Segment leaf, int row);
  }

  @Nullable Lazy<Segment> root;
  int size;
  int leaves;

  /** The segments that only this version has. */
  final Set<Lazy<Segment>> created = new LinkedHashSet<>();

  /** The tree's leaves that this version does not have. */
  final List<Lazy<Segment>> replaced = new ArrayList<>();

  private final SegmentTree tree;
  private final Object edition;

  TreeCopy(SegmentTree tree, @Nullable Lazy<Segment> root, Object edition) {
    this.tree = tree;
    this.root = root;
    this.edition = edition;
    size = tree.size();
    leaves = tree.segmentCount();
  }

  /**
   * @param growth 1 if the edit inserts a row, -1 if it removes one, else 0
   */
  void edit(int index, int growth, Edit edit) {
    boolean appends = index == size;
    Lazy<Segment> lazy = size == 0 ? adopt(tree.newLeaf()) : editable(root, size);
    Segment top = lazy.get();
    editBelow(top, index, growth, appends, edit);
    size += growth;
    if (size == 0) {
      retire(lazy, top);
      root = null;
    } else if (top.size > limit(top)) {
      Segment above = new Segment.Branch();
      above.insert(0, 0, null, lazy);
      mend(above, 0, top, appends);
      root = adopt(above);
    } else {
      root = top.isBranch() && top.size == 1 ? top.child(0) : lazy;
    }
  }

  private void editBelow(Segment segment, int index, int growth, boolean appends, Edit edit) {
    if (!segment.isBranch()) {
      edit.apply(segment, index);
      return;
    }
    int row = segment.rowOf(index);
    if (growth < 0 && !editableChild(segment, row).isBranch()) {
      if (tree.fitOneLeaf(segment, row - 1)) {
        merge(segment, --row);
      } else if (tree.fitOneLeaf(segment, row)) {
        merge(segment, row);
      }
    }
    Segment child = editableChild(segment, row);
    editBelow(child, index - segment.totalBefore(row), growth, appends, edit);
    mend(segment, row, child, appends);
  }

  private void merge(Segment branch, int row) {
    Segment next = Segment.open(branch.child(row + 1), branch.counts[row + 1]);
    editableChild(branch, row).append(next, 0);
    branch.counts[row] += next.size;
    drop(branch, row + 1, next);
  }

  /** Brings a row up to its child, which has changed. */
  private void mend(Segment branch, int row, Segment child, boolean appends) {
    if (child.size == 0) {
      drop(branch, row, child);
      return;
    }
    if (child.size > limit(child)) {
      int kept = appends ? child.size - 1 : child.size / 2;
      Segment rest = child.copyFrom(kept);
      branch.insert(row + 1, 0, null, adopt(rest));
      child.truncate(kept);
      describe(branch, row + 1, rest);
    }
    describe(branch, row, child);
  }

  private void describe(Segment branch, int row, Segment child) {
    branch.counts[row] = child.total();
    if (tree.order == SegmentTree.Order.BY_HASH) {
      branch.hashes[row] = child.hashes[0];
    } else if (tree.order == SegmentTree.Order.BY_KEY) {
      branch.keys[row] = child.keys[0];
    }
  }

  private void drop(Segment branch, int row, Segment child) {
    retire(requireNonNull(branch.child(row)), child);
    branch.remove(row);
  }

  private int limit(Segment segment) {
    return segment.isBranch() ? BRANCH_SIZE : tree.maxSegmentSize();
  }

  private Segment editableChild(Segment branch, int row) {
    Lazy<Segment> lazy = editable(branch.child(row), branch.counts[row]);
    branch.values[row] = lazy;
    return lazy.get();
  }

  private Lazy<Segment> editable(@Nullable Lazy<Segment> lazy, int count) {
    Segment segment = Segment.open(lazy, count);
    if (created.contains(requireNonNull(lazy))) {
      return lazy;
    }
    retire(lazy, segment);
    return adopt(segment.copyFrom(0));
  }

  private Lazy<Segment> adopt(Segment segment) {
    segment.edition = edition;
    Lazy<Segment> lazy = Lazy.Reference(segment);
    created.add(lazy);
    leaves += segment.isBranch() ? 0 : 1;
    return lazy;
  }

  private void retire(Lazy<Segment> lazy, Segment segment) {
    if (!created.remove(lazy) && !segment.isBranch()) {
      replaced.add(lazy);
    }
    leaves -= segment.isBranch() ? 0 : 1;
  }
}
