<?xml version="1.0" encoding="UTF-8"?>
<!-- Released on the first Monday of each month. -->
<project xmlns="http://maven.apache.org/POM/4.0.0"
         xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
         xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 http://maven.apache.org/xsd/maven-4.0.0.xsd">
    <modelVersion>4.0.0</modelVersion>

    <groupId>org.example</groupId>
    <artifactId>warehouse</artifactId>
    <version>1.4.2</version>
    <description><![CDATA[Stock & shipping]]> &#169; Example</description>

    <dependencies>
        <!-- Tests only -->
        <dependency>
            <groupId>org.example</groupId>
            <artifactId>fixtures</artifactId>
            <version>${fixtures.version}</version>
            <scope>test</scope>
            <exclusions />
        </dependency>
    </dependencies>
</project>
