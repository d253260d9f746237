package org.choremarket.internal;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.Architectures.layeredArchitecture;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ArchitectureTest {
  private static final JavaClasses CLASSES =
      new ClassFileImporter()
          .withImportOption(new ImportOption.DoNotIncludeTests())
          .importPackages("org.choremarket");

  private static String[] internal(String... names) {
    return Stream.of(names)
        .map(name -> "org.choremarket.internal." + name + "..")
        .toArray(String[]::new);
  }

  @Test
  void noServiceUsesAnotherAndLowerModulesUseNoHigherOnes() {
    layeredArchitecture()
        .consideringOnlyDependenciesInAnyPackage("org.choremarket..")
        .layer("market")
        .definedBy("org.choremarket.market..", "org.choremarket.internal.math..")
        .layer("schemas")
        .definedBy(internal("events", "avro"))
        .layer("messaging")
        .definedBy(internal("protocol", "network", "registry", "kafka"))
        .layer("manager")
        .definedBy(internal("manager"))
        .layer("agent")
        .definedBy(internal("agent"))
        .layer("monitor")
        .definedBy(internal("monitor", "dashboard"))
        .whereLayer("market")
        .mayNotAccessAnyLayer()
        .whereLayer("schemas")
        .mayNotAccessAnyLayer()
        .whereLayer("messaging")
        .mayOnlyAccessLayers("market", "schemas")
        .whereLayer("manager")
        .mayOnlyAccessLayers("market", "schemas", "messaging")
        .whereLayer("agent")
        .mayOnlyAccessLayers("market", "schemas", "messaging")
        .whereLayer("monitor")
        .mayOnlyAccessLayers("market", "schemas", "messaging")
        .check(CLASSES);
  }

  @Test
  void theAuditSharesNoArithmeticWithTheEngines() {
    noClasses()
        .that()
        .resideInAnyPackage(internal("audit"))
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(internal("math", "network", "manager", "agent", "monitor", "engine"))
        .orShould()
        .dependOnClassesThat()
        .resideInAPackage("org.choremarket.market..")
        .orShould()
        .dependOnClassesThat()
        .haveSimpleName("Terms")
        .check(CLASSES);
  }

  @Test
  void handlersAndMathematicsHaveNoClockThreadFileOrSocket() {
    noClasses()
        .that()
        .resideInAnyPackage(internal("math", "network", "manager", "agent"))
        .or()
        .haveSimpleName("Judge")
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage("org.apache.kafka..", "java.net..", "java.nio.file..", "java.time..")
        .orShould()
        .dependOnClassesThat()
        .haveNameMatching("java\\.lang\\.(Thread|System)")
        .check(CLASSES);
  }

  /** These differ in their last bits between JVMs, and would change the digest. */
  @Test
  void enginesUseNoPlatformDependentFunction() {
    for (String function : List.of("exp", "expm1", "log", "log1p", "cos", "sin")) {
      noClasses()
          .that()
          .resideInAnyPackage(internal("math", "network", "manager", "agent", "protocol"))
          .or()
          .resideInAPackage("org.choremarket.market..")
          .should()
          .callMethod(Math.class, function, double.class)
          .orShould()
          .callMethod(Math.class, "pow", double.class, double.class)
          .check(CLASSES);
    }
  }
}
