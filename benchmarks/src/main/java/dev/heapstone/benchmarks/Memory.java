package dev.heapstone.benchmarks;

import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.management.ObjectName;

/** What this JVM holds. It must run with {@link #OPTION}. */
final class Memory {
  static final String OPTION = "-XX:NativeMemoryTracking=summary";

  /** Where direct buffers and {@code Unsafe}'s allocations are counted. */
  private static final Pattern DIRECT =
      Pattern.compile("Other \\(reserved=\\d+KB, committed=(\\d+)KB");

  private Memory() {}

  /** The live heap and the direct memory, once background work has had two seconds. */
  static double megabytes() throws Exception {
    String summary = "";
    for (int round = 0; round < 2; round++) {
      System.gc();
      Thread.sleep(1000);
      summary =
          (String)
              ManagementFactory.getPlatformMBeanServer()
                  .invoke(
                      new ObjectName("com.sun.management:type=DiagnosticCommand"),
                      "vmNativeMemory",
                      new Object[] {new String[] {"summary"}},
                      new String[] {String[].class.getName()});
    }
    if (!summary.contains("Java Heap")) {
      throw new IllegalStateException(summary);
    }
    Matcher direct = DIRECT.matcher(summary);
    long bytes = direct.find() ? Long.parseLong(direct.group(1)) * 1024 : 0;
    System.gc();
    for (MemoryPoolMXBean pool : ManagementFactory.getMemoryPoolMXBeans()) {
      bytes += pool.getType() == MemoryType.HEAP ? pool.getCollectionUsage().getUsed() : 0;
    }
    return bytes / 1e6;
  }
}
