import java.io.*;
import java.nio.file.*;
import java.util.*;
import javax.xml.bind.*;
import javax.xml.bind.annotation.*;
import javax.xml.stream.*;

/** JAXB on Woodstox as a contender. It speaks the same lines as worker.ts. */
public class Bench {
  static final String O = "urn:example:orders";
  static final String C = "urn:example:customers";

  public static class Customer {
    @XmlElement(namespace = C) public String name;
    @XmlElement(namespace = C) public String city;
  }

  public static class Price {
    @XmlAttribute public String currency;
    @XmlValue public double amount;
  }

  public static class Line {
    @XmlAttribute public String sku;
    @XmlElement(namespace = O) public String description;
    @XmlElement(namespace = O) public int quantity;
    @XmlElement(namespace = O) public Price price;
  }

  public static class Order {
    @XmlAttribute public int id;
    @XmlAttribute public boolean paid;
    @XmlElement(namespace = O) public Date placed;
    @XmlElement(namespace = C) public Customer customer;
    @XmlElement(namespace = O) public List<Line> line = new ArrayList<>();
    @XmlElement(namespace = O) public String note;
  }

  @XmlRootElement(name = "orders", namespace = O)
  public static class Orders {
    @XmlElement(namespace = O) public List<Order> order = new ArrayList<>();
  }

  static JAXBContext context;
  static final XMLInputFactory input = new com.ctc.wstx.stax.WstxInputFactory();

  static Orders read(byte[] bytes) throws Exception {
    XMLStreamReader reader = input.createXMLStreamReader(new ByteArrayInputStream(bytes));
    return (Orders) context.createUnmarshaller().unmarshal(reader);
  }

  /** To bytes, for which JAXB has its quickest writer. */
  static byte[] write(Orders orders) throws Exception {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    context.createMarshaller().marshal(orders, out);
    return out.toByteArray();
  }

  static double peakMegabytes() throws IOException {
    Path status = Path.of("/proc/self/status");
    if (!Files.exists(status)) return Double.NaN;
    String line = Files.readAllLines(status).stream().filter(l -> l.startsWith("VmHWM")).findFirst().get();
    return Double.parseDouble(line.replaceAll("\\D", "")) / 1024;
  }

  public static void main(String[] args) throws Exception {
    context = JAXBContext.newInstance(Orders.class);
    byte[] bytes = Files.readAllBytes(Path.of(args[2]));
    Orders toWrite = args[0].equals("write") ? read(bytes) : null;
    BufferedReader lines = new BufferedReader(new InputStreamReader(System.in));
    for (String command; (command = lines.readLine()) != null; ) {
      long start = System.nanoTime();
      Object result = toWrite == null ? read(bytes) : write(toWrite);
      double ms = (System.nanoTime() - start) / 1e6;
      double peak = peakMegabytes();
      long sum = 0;
      if (command.equals("check")) {
        for (Order order : (toWrite == null ? (Orders) result : read((byte[]) result)).order) {
          for (Line line : order.line) sum += line.quantity;
        }
      }
      System.out.println(ms + " " + peak + " " + sum);
    }
  }
}
