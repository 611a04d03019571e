<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0">
  <modelVersion>4.0.0</modelVersion>

  <parent>
    <groupId>dev.heapstone</groupId>
    <artifactId>heapstone-parent</artifactId>
    <version>0.1.0</version>
  </parent>

  <artifactId>heapstone-bom</artifactId>
  <packaging>pom</packaging>
  <description>Gives all of Heapstone's modules one version.</description>

  <dependencyManagement>
    <dependencies>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-base</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-persistence</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-storage</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-storage-embedded</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-cache</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-cli</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-codegen</artifactId>
        <version>${project.version}</version>
      </dependency>
      <dependency>
        <groupId>dev.heapstone</groupId>
        <artifactId>heapstone-viewer</artifactId>
        <version>${project.version}</version>
      </dependency>
    </dependencies>
  </dependencyManagement>
</project>
