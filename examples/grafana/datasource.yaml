# For Grafana's provisioning/datasources folder. Grafana fills in the two variables from its environment.
apiVersion: 1
datasources:
  - name: auditgraph
    type: yesoreyeram-infinity-datasource
    url: $AUDITGRAPH_URL
    jsonData:
      auth_method: bearerToken
    secureJsonData:
      bearerToken: $AUDITGRAPH_TOKEN
