<?php
// Calls the service with SoapClient, and prints what it got as JSON.
[, $wsdl, $style, $version] = $argv;

class OneServer extends SoapClient {
  public function __doRequest($request, $location, $action, $version, $oneWay = false, ...$more): ?string {
    if ($location !== strtok($GLOBALS['wsdl'], '?')) throw new Exception("$location is not the server under test");
    return parent::__doRequest($request, $location, $action, $version, $oneWay);
  }
}

$client = new OneServer($wsdl, [
  'soap_version' => $version === '1.2' ? SOAP_1_2 : SOAP_1_1,
  'cache_wsdl' => WSDL_CACHE_NONE,
]);

function call(string $name, array $arguments, ?string $result = null) {
  global $client, $style;
  if ($style !== 'document/literal') return $client->$name(...array_values($arguments));
  $answer = $client->$name($arguments);
  return $result ? $answer->$result : ((array) $answer ?: null);
}

$line = ['sku' => 'é & <b>', 'count' => 2];
// The second use of an object is sent as a reference.
if ($style === 'rpc/encoded') $line = (object) $line;
$order = ['paid' => true, 'note' => null, 'seal' => 'abc', 'tags' => ['a', 'b'], 'lines' => [$line, $line]];
$order = call('echoOrder', ['order' => $order], 'echoed');
foreach (['tags', 'lines'] as $list) $order->$list = $order->$list->item ?? $order->$list;

try {
  $fault = call('divide', ['a' => 7, 'b' => 0]);
} catch (SoapFault $error) {
  $detail = $error->detail->Refusal->enc_value ?? $error->detail->Refusal;
  $fault = ['reason' => $error->getMessage(), 'dividend' => (int) $detail->dividend];
}

$client->__setSoapHeaders(new SoapHeader('urn:orders', 'Session', ['user' => 'ada'], true));
$user = call('whoAmI', [], 'user');
// To the other operations, which do not declare the header, PHP sends it as a map. Only SOAP encoding has those.
if ($style !== 'rpc/encoded') $client->__setSoapHeaders(null);

echo json_encode([
  'sum' => call('add', ['a' => 2, 'b' => 3], 'sum'),
  'division' => call('divide', ['a' => 7, 'b' => 2]),
  'order' => $order,
  'user' => $user,
  'reset' => call('reset', []),
  'fault' => $fault,
]);
