<?php
// Serves the WSDL that the path names with SoapServer, under `php -S`.

class Orders {
  private ?string $user = null;

  function Session($session) {
    $this->user = $session->user;
  }

  function add($a, $b) {
    return ['sum' => $a + $b];
  }

  function divide($a, $b) {
    if ($b === 0) throw new SoapFault('Client', 'Division by zero', null, (object) ['dividend' => $a], 'Refusal');
    return ['quotient' => intdiv($a, $b), 'remainder' => $a % $b];
  }

  function echoOrder($order) {
    // The same object twice, which PHP sends as a reference in every style.
    if (is_array($order->lines)) $order->lines[1] = $order->lines[0];
    else $order->lines->item[1] = $order->lines->item[0];
    return ['echoed' => $order];
  }

  function whoAmI() {
    return ['user' => $this->user];
  }

  function reset() {
    return [];
  }
}

/** SoapServer passes a document as one object, and wants the only part of an rpc answer bare. */
class Styled {
  function __construct(private Orders $orders, private bool $document) {}

  function __call($name, $arguments) {
    if ($name === 'Session') return $this->orders->Session(...$arguments);
    $answer = $this->orders->$name(...($this->document ? (array) $arguments[0] : $arguments));
    return $this->document || count($answer) > 1 ? $answer : (array_values($answer)[0] ?? null);
  }
}

$name = basename($_SERVER['REQUEST_URI']);
$server = new SoapServer(getenv('WSDLS') . "/$name.wsdl", ['cache_wsdl' => WSDL_CACHE_NONE]);
$server->setObject(new Styled(new Orders(), str_starts_with($name, 'document')));
$server->handle();
