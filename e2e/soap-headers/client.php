<?php
// Starts from the served WSDL and its imports, and prints the answer of one call.
[, $address] = $argv;

class OneServer extends SoapClient {
  public function __doRequest($request, $location, $action, $version, $oneWay = false, ...$more): ?string {
    if ($location !== $GLOBALS['address']) throw new Exception("$location is not the server under test");
    return parent::__doRequest($request, $location, $action, $version, $oneWay);
  }
}

$client = new OneServer("$address?wsdl", ['cache_wsdl' => WSDL_CACHE_NONE]);
echo $client->Greet(['word' => 'Hello'])->text;
