import java.nio.file.Path;
import java.util.List;
import org.opensearch.common.settings.Settings;
import org.opensearch.env.Environment;
import org.opensearch.node.Node;
import org.opensearch.painless.PainlessPlugin;
import org.opensearch.transport.Netty4Plugin;

/** One real OpenSearch node, set up by NAME=VALUE arguments. It ends when its standard input does. */
public final class Launcher extends Node {
  private Launcher(Settings settings) {
    super(
        new Environment(settings, Path.of(settings.get("path.home"), "config")),
        List.of(Netty4Plugin.class, PainlessPlugin.class),
        true);
  }

  public static void main(String[] arguments) {
    Settings.Builder settings = Settings.builder();
    for (String argument : arguments) {
      String[] parts = argument.split("=", 2);
      settings.put(parts[0], parts[1]);
    }
    try {
      new Launcher(settings.build()).start();
      System.in.readAllBytes();
    } catch (Throwable failure) {
      failure.printStackTrace();
    }
    Runtime.getRuntime().halt(1);
  }
}
