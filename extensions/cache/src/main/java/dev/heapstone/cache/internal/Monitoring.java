package dev.heapstone.cache.internal;

import java.lang.management.ManagementFactory;
import java.net.URI;
import java.util.HashSet;
import java.util.Set;
import javax.cache.configuration.MutableConfiguration;
import javax.cache.management.CacheMXBean;
import javax.cache.management.CacheStatisticsMXBean;
import javax.management.JMException;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import javax.management.StandardMBean;

/** Shows a cache's configuration and statistics in JMX. */
final class Monitoring implements CacheMXBean {
  private final String suffix;
  private final MutableConfiguration<?, ?> configuration;
  private final Statistics statistics;
  private final Set<ObjectName> shown = new HashSet<>();

  Monitoring(
      URI manager, String cache, MutableConfiguration<?, ?> configuration, Statistics statistics) {
    suffix = ",CacheManager=" + safe(manager.toString()) + ",Cache=" + safe(cache);
    this.configuration = configuration;
    this.statistics = statistics;
  }

  private static String safe(String name) {
    return name.replaceAll("[,:=\n\"*?]", ".");
  }

  synchronized void showConfiguration(boolean show) {
    configuration.setManagementEnabled(show);
    set("CacheConfiguration", show, this, CacheMXBean.class);
  }

  synchronized void showStatistics(boolean show) {
    configuration.setStatisticsEnabled(show);
    statistics.isEnabled = show;
    set("CacheStatistics", show, statistics, CacheStatisticsMXBean.class);
  }

  private <T> void set(String type, boolean show, T bean, Class<T> face) {
    if (!show && shown.isEmpty()) {
      return;
    }
    try {
      ObjectName name = new ObjectName("javax.cache:type=" + type + suffix);
      MBeanServer server = ManagementFactory.getPlatformMBeanServer();
      if (show && !shown.contains(name)) {
        server.registerMBean(new StandardMBean(bean, face, true), name);
        shown.add(name);
      } else if (!show && shown.remove(name)) {
        server.unregisterMBean(name);
      }
    } catch (JMException e) {
      Plumbing.log().warn("JMX does not follow a cache's settings", e);
    }
  }

  @Override
  public String getKeyType() {
    return configuration.getKeyType().getName();
  }

  @Override
  public String getValueType() {
    return configuration.getValueType().getName();
  }

  @Override
  public boolean isReadThrough() {
    return configuration.isReadThrough();
  }

  @Override
  public boolean isWriteThrough() {
    return configuration.isWriteThrough();
  }

  @Override
  public boolean isStoreByValue() {
    return configuration.isStoreByValue();
  }

  @Override
  public boolean isStatisticsEnabled() {
    return configuration.isStatisticsEnabled();
  }

  @Override
  public boolean isManagementEnabled() {
    return configuration.isManagementEnabled();
  }
}
