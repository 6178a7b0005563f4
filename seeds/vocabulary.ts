export const REPO_KINDS = {
  postgresql: { port: 5432, svc: "pg-wire", apps: ["psql", "DBeaver", "pgAdmin 4", "Looker"] },
  mysql: { port: 3306, svc: "mysql-wire", apps: ["mysql", "MySQL Workbench", "DataGrip"] },
  mongodb: { port: 27017, svc: "mongodb-wire", apps: ["mongosh", "MongoDB Compass"] },
  snowflake: { port: 443, svc: "snowflake-wire", apps: ["SnowSQL", "Tableau"] },
  sqlserver: { port: 1433, svc: "sqlserver-wire", apps: ["sqlcmd", "Azure Data Studio"] },
  oracle: { port: 1521, svc: "oracle-wire", apps: ["SQL Developer", "sqlplus"] },
  redshift: { port: 5439, svc: "pg-wire", apps: ["psql", "Looker"] },
  s3: { port: 443, svc: "s3-wire", apps: ["aws-cli", "Boto3"] },
  dremio: { port: 31010, svc: "dremio-wire", apps: ["Tableau", "DBeaver"] },
};
export type RepoType = keyof typeof REPO_KINDS;

const words = (text: string): string[] => text.split(" ");

export const REPO_MIX = words(
  "postgresql mysql postgresql mongodb postgresql snowflake mysql sqlserver postgresql s3 oracle redshift dremio",
) as RepoType[];
export const AREAS = words("invoices orders patients payroll catalog billing support ledger claims growth");
export const NOUNS = words(
  "customers transactions accounts cards events addresses refunds visits tickets plans items notes devices rates",
);
export const PLAIN_COLUMNS = words(
  "id status created_at updated_at region amount kind owner_id currency score source version",
);
export const LABELLED_COLUMNS = [
  { column: "email", label: "EMAIL" },
  { column: "card_number", label: "CCN" },
  { column: "ssn", label: "SSN" },
  { column: "phone", label: "PHONE" },
  { column: "birth_date", label: "DOB" },
  { column: "street", label: "ADDRESS" },
  { column: "salary", label: "SALARY" },
  { column: "diagnosis", label: "PHI" },
];
export const GROUPS =
  "Engineering,Analysts,Support,Finances,Contractors,Data Science,SRE,DBA,Marketing,Security,Legal,Ventes Île-de-France".split(
    ",",
  );
